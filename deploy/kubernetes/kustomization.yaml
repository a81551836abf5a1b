apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: ludoforge
resources:
  - namespace.yaml
  - coordinator.yaml
  - workers.yaml
  - network-policy.yaml
# Point this at the image that you pushed. The coordinator and the workers must share one release.
images:
  - name: ludoforge
    newTag: 0.1.0
