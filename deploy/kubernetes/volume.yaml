# Holds study.toml, the files it names, and the results. User 10001 must be able to write to it.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: foilborne-campaign
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: { storage: 20Gi }
