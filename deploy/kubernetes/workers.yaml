apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: ludoforge
      app.kubernetes.io/component: worker
  template:
    metadata:
      labels:
        app.kubernetes.io/name: ludoforge
        app.kubernetes.io/component: worker
    spec:
      # LUDOFORGE_DRAIN, and 5 s to say goodbye and flush spans.
      terminationGracePeriodSeconds: 30
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        fsGroup: 65532
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: worker
          image: ludoforge
          args: [worker]
          env:
            - { name: LUDOFORGE_ACCESS, value: /access/worker.toml }
            - { name: LUDOFORGE_DRAIN, value: "25" }
            - { name: LUDOFORGE_HEALTH, value: "0.0.0.0:9421" }
            - { name: LUDOFORGE_LOG_FORMAT, value: json }
          ports:
            - { name: health, containerPort: 9421 }
          # Alive even without a coordinator: a restart would only lose its evaluations.
          livenessProbe:
            httpGet: { path: /healthz, port: health }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /readyz, port: health }
            timeoutSeconds: 5
          # The worker takes its number of threads from the CPU limit.
          resources:
            requests: { cpu: "4", memory: 256Mi }
            limits: { cpu: "4", memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: access, mountPath: /access, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        # You create this secret once the coordinator runs; docs/deploying.md has the command.
        - name: access
          secret: { secretName: worker-access, defaultMode: 288 } # 0440
        # For evaluators and bundles. Nothing else needs a temporary folder.
        - name: tmp
          emptyDir: { sizeLimit: 1Gi }
---
# Workers are either flat out or idle, so their CPU use shows whether more would help.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: worker
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: worker }
  minReplicas: 1
  maxReplicas: 32
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }
  behavior:
    scaleDown: { stabilizationWindowSeconds: 120 }
