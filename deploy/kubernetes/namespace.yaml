apiVersion: v1
kind: Namespace
metadata:
  name: ludoforge
  labels:
    pod-security.kubernetes.io/enforce: restricted
