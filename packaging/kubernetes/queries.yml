# One agent that forecasts what Prometheus holds. It backfills at every start, so it needs no
# lasting volume. For more series than one can take, run several, each with its own --shard=I/N.
apiVersion: v1
kind: ConfigMap
metadata:
  name: foreload-queries
data:
  foreload.toml: |
    predictors = ["auto"]
    horizons = ["5m", "1h"]
    devices.filesystems = []

    [prometheus]
    url = "http://prometheus.monitoring:9090"

    [queries]
    requests = "sum by (service) (rate(http_requests_total[2m]))"
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: foreload-queries
spec:
  replicas: 1
  selector:
    matchLabels: {app: foreload-queries}
  template:
    metadata:
      labels: {app: foreload-queries}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "19180"}
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 65534
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: foreload
          image: foreload:0.3.0  # push your own build, and name it here
          args:
            - run
            - --config=/etc/foreload/foreload.toml
            - --state-dir=/var/lib/foreload
            - "--listen=[::]:19180"  # IPv6 and IPv4
          ports: [{name: http, containerPort: 19180}]
          readinessProbe:
            httpGet: {path: /readyz, port: http}
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 10
          resources:
            requests: {cpu: 50m, memory: 128Mi}
            limits: {memory: 512Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: config, mountPath: /etc/foreload, readOnly: true}
            - {name: state, mountPath: /var/lib/foreload}
      volumes:
        - {name: config, configMap: {name: foreload-queries}}
        - {name: state, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata:
  name: foreload-queries
spec:
  selector: {app: foreload-queries}
  ports: [{name: http, port: 19180, targetPort: http}]
