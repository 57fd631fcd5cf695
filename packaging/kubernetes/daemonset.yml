# An agent on every node. It listens on the node's own address, so anyone who can reach that can
# read it unless you add [auth] to the config. Its history lasts as long as its pod.
apiVersion: v1
kind: ConfigMap
metadata:
  name: foreload-node
data:
  foreload.toml: |
    # The state volume is on the kubelet's disk, which is the one that evicts pods when it fills.
    devices.filesystems = ["/var/lib/foreload"]
---
apiVersion: apps/v1
kind: DaemonSet
metadata:
  name: foreload-node
spec:
  selector:
    matchLabels: {app: foreload-node}
  template:
    metadata:
      labels: {app: foreload-node}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "19180"}
    spec:
      hostNetwork: true  # /proc/net/dev shows its reader's own network, whichever /proc it is in
      tolerations: [{operator: Exists}]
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
            - --procfs=/host/proc
            - --sysfs=/host/sys
          ports: [{name: http, containerPort: 19180}]
          readinessProbe:
            httpGet: {path: /readyz, port: http}
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 10
          resources:
            requests: {cpu: 5m, memory: 24Mi}
            limits: {memory: 128Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: config, mountPath: /etc/foreload, readOnly: true}
            - {name: state, mountPath: /var/lib/foreload}
            - {name: proc, mountPath: /host/proc, readOnly: true}
            - {name: sys, mountPath: /host/sys, readOnly: true}
      volumes:
        - {name: config, configMap: {name: foreload-node}}
        - {name: state, emptyDir: {}}
        - {name: proc, hostPath: {path: /proc, type: Directory}}
        - {name: sys, hostPath: {path: /sys, type: Directory}}
