# The Deployment's silos follow Kubernetes, so a patch to that Deployment decides what is announced. The nodes' silos run the routers.
silo:
  perNode: true
  deployment: {enabled: true, minReplicas: 2, maxReplicas: 8, interfacesPerSilo: 100}
