apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: addresspools.routing.pawl
spec:
  group: routing.pawl
  scope: Cluster
  names: {kind: AddressPool, plural: addresspools, singular: addresspool, categories: [pawl]}
  versions:
    - name: v1alpha1
      served: true
      storage: true
      subresources: {status: {}}
      additionalPrinterColumns:
        - {name: Addresses, type: string, jsonPath: .spec.addresses}
        - {name: Assigned, type: integer, jsonPath: .status.assigned}
        - {name: Available, type: integer, jsonPath: .status.available}
        - {name: Ready, type: string, jsonPath: '.status.conditions[?(@.type=="Ready")].status'}
        - {name: Age, type: date, jsonPath: .metadata.creationTimestamp}
      schema:
        openAPIV3Schema:
          description: Addresses that Pawl gives to the LoadBalancer Services of its class.
          type: object
          required: [spec]
          properties:
            spec:
              type: object
              required: [addresses]
              properties:
                addresses:
                  description: >-
                    Prefixes such as 198.51.100.0/24 or 2001:db8::/64, ranges such as 198.51.100.10-198.51.100.99, or single addresses.
                    A pool may have both families.
                  type: array
                  minItems: 1
                  maxItems: 256
                  items: {type: string, maxLength: 100, pattern: '^[0-9a-fA-F.:]+(/[0-9]+| *- *[0-9a-fA-F.:]+)?$'}
                autoAssign:
                  description: False keeps the pool for Services that ask for it, or for one of its addresses.
                  type: boolean
                  default: true
            status:
              type: object
              properties:
                assigned: {type: integer, format: int64}
                available:
                  description: Of both families together, and at most 9007199254740991.
                  type: integer
                  format: int64
                assignments:
                  description: Which Service has which address. An address is written here before its Service gets it.
                  type: array
                  items:
                    type: object
                    required: [address, service]
                    properties:
                      address: {type: string}
                      service: {type: string}
                conditions:
                  type: array
                  x-kubernetes-list-type: map
                  x-kubernetes-list-map-keys: [type]
                  items:
                    type: object
                    required: [type, status, reason, message, lastTransitionTime]
                    properties:
                      type: {type: string}
                      status: {type: string, enum: ["True", "False", Unknown]}
                      reason: {type: string}
                      message: {type: string}
                      observedGeneration: {type: integer, format: int64}
                      lastTransitionTime: {type: string, format: date-time}
