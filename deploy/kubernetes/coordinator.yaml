# Workers find it through out/access.json, which holds its pod's address, so it needs no Service.
apiVersion: batch/v1
kind: Job
metadata:
  name: foilborne-coordinator
spec:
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
        - name: coordinator
          image: foilborne:0.2.0
          args: [serve, study.toml, -o, out, --listen, "0.0.0.0:7420"]
          ports: [{ name: grpc, containerPort: 7420 }]
          # Kubernetes' gRPC probe does not speak TLS.
          readinessProbe:
            tcpSocket: { port: grpc }
          resources:
            # For the merge of the largest study; docs/cluster.md tells what a smaller one needs.
            limits: { cpu: "1", memory: 8Gi }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true }
          volumeMounts: [{ name: campaign, mountPath: /campaign }]
      volumes:
        - name: campaign
          persistentVolumeClaim: { claimName: foilborne-campaign }
