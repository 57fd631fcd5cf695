# Scales the deployment "shop" on its request rate, as the agent of queries.yml forecasts it.
# It spends more pods than scaling on the present. On our traces a lower target was the better way
# to spend them, so first read "Does scaling ahead help?" in docs/fleet.md.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: shop
spec:
  scaleTargetRef: {name: shop}
  minReplicaCount: 2
  maxReplicaCount: 50
  # KEDA follows whichever trigger asks for more. So a forecast that is low, or missing, never
  # scales the shop below what the present needs.
  triggers:
    # The peak until the first horizon, with 100 requests a second a pod.
    - type: metrics-api
      metadata:
        url: http://foreload-queries.default:19180/v1/forecast?signal=requests&service=shop
        valueLocation: forecasts.0.peak
        targetValue: "100"
    - type: prometheus
      metadata:
        serverAddress: http://prometheus.monitoring:9090
        query: sum(rate(http_requests_total{service="shop"}[2m]))
        threshold: "100"
