# Instead of a coordinator and workers. The N of --shard must equal `completions`.
apiVersion: batch/v1
kind: Job
metadata:
  name: foilborne-shards
spec:
  completionMode: Indexed
  completions: 8
  parallelism: 8
  podReplacementPolicy: Failed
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
        - name: shards
          image: foilborne:0.2.0
          args: [run, study.toml, -o, out, --shard, "$(SHARD)/8"]
          env:
            - name: SHARD
              valueFrom:
                fieldRef:
                  fieldPath: metadata.annotations['batch.kubernetes.io/job-completion-index']
          resources:
            # For the largest study; docs/cluster.md tells what a smaller one needs.
            limits: { cpu: "8", memory: 2Gi }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true }
          volumeMounts: [{ name: campaign, mountPath: /campaign }]
      volumes:
        - name: campaign
          persistentVolumeClaim: { claimName: foilborne-campaign }
