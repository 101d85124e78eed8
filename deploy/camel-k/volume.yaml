# The journal, payloads and ledger. It stands alone, so that deleting the Integration does not delete messages.
# User 10001 must be able to write to it: see docs/guides/deploy.md.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: serai-data
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests:
      storage: 10Gi
