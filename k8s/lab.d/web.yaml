# A Service to try: k8s/lab kubectl apply -f k8s/lab.d/web.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: web
spec:
  replicas: 3
  selector:
    matchLabels: {app: web}
  template:
    metadata:
      labels: {app: web}
    spec:
      affinity:
        podAntiAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels: {app: web}
      containers:
        - name: web
          image: lab/web
          readinessProbe:
            tcpSocket: {port: 80}
            periodSeconds: 2
---
apiVersion: v1
kind: Service
metadata:
  name: web
spec:
  type: LoadBalancer
  loadBalancerClass: pawl/ospf
  ipFamilyPolicy: PreferDualStack
  # Under Cluster, the other nodes go on sending to a lost node's pods until Kubernetes notices, most of a minute later.
  externalTrafficPolicy: Local
  selector: {app: web}
  ports: [{port: 80}]
