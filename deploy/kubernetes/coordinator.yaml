apiVersion: v1
kind: Service
metadata:
  name: coordinator
spec:
  selector:
    app.kubernetes.io/name: ludoforge
    app.kubernetes.io/component: coordinator
  ports:
    - { name: grpc, port: 7420, targetPort: grpc }
    - { name: metrics, port: 9420, targetPort: metrics }
  clusterIP: None
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: coordinator
spec:
  serviceName: coordinator
  # Always one: it owns the store. Workers and jobs ride through its restarts.
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: ludoforge
      app.kubernetes.io/component: coordinator
  template:
    metadata:
      labels:
        app.kubernetes.io/name: ludoforge
        app.kubernetes.io/component: coordinator
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9420"
    spec:
      # It saves and exits within 10 s, and then flushes its spans within 2 s.
      terminationGracePeriodSeconds: 15
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        fsGroup: 65532
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: coordinator
          image: ludoforge
          args: [coordinator]
          env:
            - { name: LUDOFORGE_DATA, value: /data/ludoforge }
            - { name: LUDOFORGE_LISTEN, value: "0.0.0.0:7420" }
            - { name: LUDOFORGE_ADVERTISE, value: "coordinator:7420" }
            - { name: LUDOFORGE_METRICS, value: "0.0.0.0:9420" }
            - { name: LUDOFORGE_LOG_FORMAT, value: json }
          ports:
            - { name: grpc, containerPort: 7420 }
            - { name: metrics, containerPort: 9420 }
          # Checking a large store can take a while, and the probes answer only after that.
          startupProbe:
            httpGet: { path: /healthz, port: metrics }
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: { path: /healthz, port: metrics }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /readyz, port: metrics }
            periodSeconds: 2
            timeoutSeconds: 5
          resources:
            requests: { cpu: "1", memory: 512Mi }
            limits: { cpu: "4", memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /data }
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 10Gi }
