# Each takes as many threads as its CPU limit, and exits when the campaign is done.
apiVersion: batch/v1
kind: Job
metadata:
  name: foilborne-workers
spec:
  parallelism: 8
  backoffLimit: 50
  podFailurePolicy:
    rules:
      # An eviction is nobody's fault, and bad input will not get better.
      - action: Ignore
        onPodConditions: [{ type: DisruptionTarget, status: "True" }]
      - action: FailJob
        onExitCodes: { operator: In, values: [2] }
  template:
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      # One user for all pods: only the owner of access.json can read it.
      securityContext: { runAsNonRoot: true, runAsUser: 10001, runAsGroup: 10001 }
      containers:
        - name: workers
          image: foilborne:0.2.0
          args: [work, out/access.json, --patience, 10min]
          resources:
            limits: { cpu: "8", memory: 1Gi }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true }
          volumeMounts: [{ name: campaign, mountPath: /campaign }]
      volumes:
        - name: campaign
          persistentVolumeClaim: { claimName: foilborne-campaign }
