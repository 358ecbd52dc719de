# Once the shards are complete.
apiVersion: batch/v1
kind: Job
metadata:
  name: foilborne-merge
spec:
  podReplacementPolicy: Failed
  backoffLimit: 2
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
        - name: merge
          image: foilborne:0.2.0
          args: [merge, out]
          resources:
            # For the merge of the largest study; docs/cluster.md tells what a smaller one needs.
            limits: { cpu: "1", memory: 8Gi }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true }
          volumeMounts: [{ name: campaign, mountPath: /campaign }]
      volumes:
        - name: campaign
          persistentVolumeClaim: { claimName: foilborne-campaign }
