silo:
  perNode: false
  deployment: {enabled: true, interfacesPerSilo: 100}
  resources:
    requests: {cpu: 250m}
redis:
  replicas: 3
