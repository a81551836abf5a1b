apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: coordinator
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: ludoforge
      app.kubernetes.io/component: coordinator
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: ludoforge
              app.kubernetes.io/component: worker
        # Label the namespaces of game servers and other clients with this.
        - namespaceSelector:
            matchLabels: { ludoforge/client: "true" }
      ports: [{ port: 7420 }]
    - from:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: monitoring }
      ports: [{ port: 9420 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: worker
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: ludoforge
      app.kubernetes.io/component: worker
  # Nothing may call a worker. The kubelet's probes are exempt.
  policyTypes: [Ingress, Egress]
  egress:
    - to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: ludoforge
              app.kubernetes.io/component: coordinator
      ports: [{ port: 7420 }]
    # DNS
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
    # An OTLP collector
    - to:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: monitoring }
      ports: [{ port: 4317 }, { port: 4318 }]
