# Made from schema/pawl.schema.json by k8s/generate.
apiVersion: "apiextensions.k8s.io/v1"
kind: "CustomResourceDefinition"
metadata: {"name":"ospfrouters.routing.pawl"}
spec:
  group: "routing.pawl"
  scope: "Cluster"
  names: {"kind":"OspfRouter","plural":"ospfrouters","singular":"ospfrouter","categories":["pawl"]}
  versions:
    - name: "v1alpha1"
      served: true
      storage: true
      subresources: {"status":{}}
      additionalPrinterColumns:
        - name: "Nodes"
          type: "integer"
          jsonPath: ".status.nodes"
        - name: "Full"
          type: "integer"
          jsonPath: ".status.fullNeighbors"
        - name: "Ready"
          type: "string"
          jsonPath: ".status.conditions[?(@.type==\"Ready\")].status"
        - name: "Reason"
          type: "string"
          jsonPath: ".status.conditions[?(@.type==\"Ready\")].reason"
        - name: "Message"
          type: "string"
          priority: 1
          jsonPath: ".status.conditions[?(@.type==\"Ready\")].message"
        - name: "Age"
          type: "date"
          jsonPath: ".metadata.creationTimestamp"
      schema:
        openAPIV3Schema:
          description: "One OSPF router, or one for each node that a selector matches."
          type: "object"
          required: ["spec"]
          properties:
            spec:
              type: "object"
              required: ["router"]
              properties:
                nodeSelector:
                  description: "With it, each node that it matches gets a router of its own; {} matches all. Without it, there is one router."
                  type: "object"
                  properties:
                    matchLabels: {"type":"object","additionalProperties":{"type":"string"}}
                    matchExpressions:
                      type: "array"
                      items:
                        type: "object"
                        required: ["key","operator"]
                        properties:
                          key: {"type":"string"}
                          operator: {"type":"string","enum":["In","NotIn","Exists","DoesNotExist"]}
                          values: {"type":"array","items":{"type":"string"}}
                router:
                  type: "object"
                  properties:
                    name: {"type":"string","description":"By default the node's name, or else the OspfRouter's."}
                    router-id: {"type":"string","description":"Four octets, not 0.0.0.0."}
                    advertise-name:
                      type: "boolean"
                      description: "Tell other routers the name (RFC 5642). By default, if there is one."
                    key-chains:
                      type: "object"
                      additionalProperties:
                        type: "array"
                        items:
                          type: "object"
                          properties:
                            id:
                              type: "integer"
                              format: "int64"
                              minimum: 0
                              maximum: 4294967295
                              description: "Unique in the chain, and the same on the neighbors. At most 255 under `cryptographic`."
                            algorithm:
                              type: "string"
                              enum: ["md5","hmac-sha-1","hmac-sha-256","hmac-sha-384","hmac-sha-512"]
                              description: "`extended` takes only the HMACs."
                            secret-file: {"type":"string","description":"A file that holds it, relative to this file's folder."}
                            direction:
                              type: "string"
                              enum: ["both","in","out"]
                              description: "`in` only accepts, and `out` only sends."
                            key-preparation:
                              type: "string"
                              enum: ["rfc5709","rfc2104"]
                              description: "How a long secret is hashed. BIRD, FRR and Holo use `rfc2104`."
                            accept-from:
                              type: "string"
                              description: "With a zone, as in 2027-01-31T12:00:00Z. A date alone is midnight UTC."
                            send-from:
                              type: "string"
                              description: "With a zone, as in 2027-01-31T12:00:00Z. A date alone is midnight UTC."
                            send-until:
                              type: "string"
                              description: "With a zone, as in 2027-01-31T12:00:00Z. A date alone is midnight UTC."
                            accept-until:
                              type: "string"
                              description: "With a zone, as in 2027-01-31T12:00:00Z. A date alone is midnight UTC."
                          required: ["id"]
                      description: "Name → keys."
                      nullable: true
                    authentication:
                      type: "object"
                      properties:
                        mode:
                          type: "string"
                          enum: ["none","simple","cryptographic","extended"]
                          description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                        key-chain: {"type":"string","description":"A name under `key-chains`."}
                        password-file: {"type":"string","description":"A file that holds it, relative to this file's folder."}
                        strict-sequence:
                          type: "boolean"
                          description: "Under `cryptographic`, refuse a sequence number that equals the last."
                        also-accept:
                          type: "array"
                          items:
                            type: "object"
                            properties:
                              mode:
                                type: "string"
                                enum: ["none","simple","cryptographic","extended"]
                                description: "The mode that is accepted."
                              key-chain: {"type":"string","description":"A name under `key-chains`."}
                              password-file: {"type":"string","description":"A file that holds it, relative to this file's folder."}
                              strict-sequence:
                                type: "boolean"
                                description: "Under `cryptographic`, refuse a sequence number that equals the last."
                              follow:
                                type: "boolean"
                                description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                            required: ["mode"]
                          description: "Further modes that are accepted, so that a live link can change its mode."
                          nullable: true
                      required: ["mode"]
                      description: "The nearest block applies, whole: the interface's, the area's or the router's."
                    protocols:
                      type: "array"
                      items: {"type":"string","enum":["ospfv2","ospfv3","ospfv3-ipv4"]}
                      description: "ospfv2 routes IPv4, ospfv3 IPv6, and ospfv3-ipv4 IPv4 over OSPFv3 (RFC 5838). [ospfv2] by default."
                    ospfv2:
                      type: "object"
                      properties:
                        authentication:
                          type: "object"
                          properties:
                            mode:
                              type: "string"
                              enum: ["none","simple","cryptographic","extended"]
                              description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                            key-chain: {"type":"string","description":"A name under `key-chains`."}
                            password-file: {"type":"string","description":"A file that holds it, relative to this file's folder."}
                            strict-sequence:
                              type: "boolean"
                              description: "Under `cryptographic`, refuse a sequence number that equals the last."
                            also-accept:
                              type: "array"
                              items:
                                type: "object"
                                properties:
                                  mode:
                                    type: "string"
                                    enum: ["none","simple","cryptographic","extended"]
                                    description: "The mode that is accepted."
                                  key-chain: {"type":"string","description":"A name under `key-chains`."}
                                  password-file:
                                    type: "string"
                                    description: "A file that holds it, relative to this file's folder."
                                  strict-sequence:
                                    type: "boolean"
                                    description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                  follow:
                                    type: "boolean"
                                    description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                required: ["mode"]
                              description: "Further modes that are accepted, so that a live link can change its mode."
                              nullable: true
                          required: ["mode"]
                          description: "The nearest block applies, whole: the interface's, the area's or the router's."
                      description: "Settings for this protocol alone, in place of those beside it."
                      nullable: true
                    ospfv3:
                      type: "object"
                      properties:
                        authentication:
                          type: "object"
                          properties:
                            mode:
                              type: "string"
                              enum: ["none","simple","cryptographic","extended"]
                              description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                            key-chain: {"type":"string","description":"A name under `key-chains`."}
                            password-file: {"type":"string","description":"A file that holds it, relative to this file's folder."}
                            strict-sequence:
                              type: "boolean"
                              description: "Under `cryptographic`, refuse a sequence number that equals the last."
                            also-accept:
                              type: "array"
                              items:
                                type: "object"
                                properties:
                                  mode:
                                    type: "string"
                                    enum: ["none","simple","cryptographic","extended"]
                                    description: "The mode that is accepted."
                                  key-chain: {"type":"string","description":"A name under `key-chains`."}
                                  password-file:
                                    type: "string"
                                    description: "A file that holds it, relative to this file's folder."
                                  strict-sequence:
                                    type: "boolean"
                                    description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                  follow:
                                    type: "boolean"
                                    description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                required: ["mode"]
                              description: "Further modes that are accepted, so that a live link can change its mode."
                              nullable: true
                          required: ["mode"]
                          description: "The nearest block applies, whole: the interface's, the area's or the router's."
                      description: "Settings for this protocol alone, in place of those beside it."
                      nullable: true
                    ospfv3-ipv4:
                      type: "object"
                      properties:
                        authentication:
                          type: "object"
                          properties:
                            mode:
                              type: "string"
                              enum: ["none","simple","cryptographic","extended"]
                              description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                            key-chain: {"type":"string","description":"A name under `key-chains`."}
                            password-file: {"type":"string","description":"A file that holds it, relative to this file's folder."}
                            strict-sequence:
                              type: "boolean"
                              description: "Under `cryptographic`, refuse a sequence number that equals the last."
                            also-accept:
                              type: "array"
                              items:
                                type: "object"
                                properties:
                                  mode:
                                    type: "string"
                                    enum: ["none","simple","cryptographic","extended"]
                                    description: "The mode that is accepted."
                                  key-chain: {"type":"string","description":"A name under `key-chains`."}
                                  password-file:
                                    type: "string"
                                    description: "A file that holds it, relative to this file's folder."
                                  strict-sequence:
                                    type: "boolean"
                                    description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                  follow:
                                    type: "boolean"
                                    description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                required: ["mode"]
                              description: "Further modes that are accepted, so that a live link can change its mode."
                              nullable: true
                          required: ["mode"]
                          description: "The nearest block applies, whole: the interface's, the area's or the router's."
                      description: "Settings for this protocol alone, in place of those beside it."
                      nullable: true
                    areas:
                      type: "object"
                      additionalProperties:
                        type: "object"
                        properties:
                          interfaces:
                            type: "object"
                            additionalProperties:
                              type: "object"
                              properties:
                                type:
                                  type: "string"
                                  enum: ["broadcast","point-to-point","nbma","point-to-multipoint","auto"]
                                  description: "The network type. `auto` is point-to-point on a tunnel or a PPP link, and else broadcast."
                                passive:
                                  type: "boolean"
                                  description: "Advertise its addresses, and neither send nor hear packets."
                                unnumbered: {"type":"boolean","description":"The link has no subnet. Point-to-point only."}
                                address: {"type":"string","description":"The address to run on, where the device has several."}
                                cost:
                                  type: "integer"
                                  format: "int64"
                                  minimum: 0
                                  maximum: 65535
                                  description: "0 only if passive."
                                bandwidth:
                                  type: "string"
                                  description: "For `reference-bandwidth`, in place of the speed that the kernel gives."
                                description: {"type":"string","description":"A line of text for people.","nullable":true}
                                priority:
                                  type: "integer"
                                  format: "int64"
                                  minimum: 0
                                  maximum: 255
                                  description: "0 never becomes designated router."
                                neighbors:
                                  type: "array"
                                  items: {"x-kubernetes-preserve-unknown-fields":true}
                                  description: "Whom to call on an NBMA or point-to-multipoint network."
                                  nullable: true
                                broadcast:
                                  type: "boolean"
                                  description: "Whether a point-to-multipoint interface multicasts. By default, unless it has `neighbors`."
                                poll-interval:
                                  x-kubernetes-int-or-string: true
                                  description: "Seconds between Hellos to a neighbor that is down. The dead interval by default."
                                instance-id:
                                  type: "integer"
                                  format: "int64"
                                  minimum: 0
                                  maximum: 255
                                  description: "0 by default, and 64 for ospfv3-ipv4."
                                ignore:
                                  type: "boolean"
                                  description: "Leave the link alone, although a pattern or `networks` matches it."
                                loopback:
                                  type: "boolean"
                                  description: "Be passive, and advertise each address in place of its subnet. By default only `lo` does."
                                host-cost:
                                  type: "integer"
                                  format: "int64"
                                  minimum: 0
                                  maximum: 65535
                                  description: "The cost of an address that is advertised by itself. By default 0 on a loopback, and else `cost`."
                                mtu-ignore: {"type":"boolean","description":"Accept a neighbor with a larger MTU."}
                                bfd:
                                  x-kubernetes-preserve-unknown-fields: true
                                  description: "Notice a dead neighbor within a fraction of a second. `true` is 300ms × 3."
                                  nullable: true
                                ttl-security:
                                  x-kubernetes-preserve-unknown-fields: true
                                  description: "Send with TTL 255, and accept nothing less."
                                hello-interval:
                                  x-kubernetes-int-or-string: true
                                  description: "Seconds between Hellos, or 50ms to 500ms."
                                dead-interval:
                                  x-kubernetes-int-or-string: true
                                  description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                                retransmit-interval:
                                  x-kubernetes-int-or-string: true
                                  description: "Seconds between retransmissions."
                                transmit-delay:
                                  x-kubernetes-int-or-string: true
                                  description: "Seconds added to the age of each LSA sent."
                                authentication:
                                  type: "object"
                                  properties:
                                    mode:
                                      type: "string"
                                      enum: ["none","simple","cryptographic","extended"]
                                      description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                    key-chain: {"type":"string","description":"A name under `key-chains`."}
                                    password-file:
                                      type: "string"
                                      description: "A file that holds it, relative to this file's folder."
                                    strict-sequence:
                                      type: "boolean"
                                      description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                    also-accept:
                                      type: "array"
                                      items:
                                        type: "object"
                                        properties:
                                          mode:
                                            type: "string"
                                            enum: ["none","simple","cryptographic","extended"]
                                            description: "The mode that is accepted."
                                          key-chain: {"type":"string","description":"A name under `key-chains`."}
                                          password-file:
                                            type: "string"
                                            description: "A file that holds it, relative to this file's folder."
                                          strict-sequence:
                                            type: "boolean"
                                            description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                          follow:
                                            type: "boolean"
                                            description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                        required: ["mode"]
                                      description: "Further modes that are accepted, so that a live link can change its mode."
                                      nullable: true
                                  required: ["mode"]
                                  description: "The nearest block applies, whole: the interface's, the area's or the router's."
                                protocols:
                                  type: "array"
                                  items: {"type":"string","enum":["ospfv2","ospfv3","ospfv3-ipv4"]}
                                  description: "ospfv2 routes IPv4, ospfv3 IPv6, and ospfv3-ipv4 IPv4 over OSPFv3 (RFC 5838). [ospfv2] by default."
                                ospfv2:
                                  type: "object"
                                  properties:
                                    type:
                                      type: "string"
                                      enum: ["broadcast","point-to-point","nbma","point-to-multipoint","auto"]
                                      description: "The network type. `auto` is point-to-point on a tunnel or a PPP link, and else broadcast."
                                    passive:
                                      type: "boolean"
                                      description: "Advertise its addresses, and neither send nor hear packets."
                                    unnumbered: {"type":"boolean","description":"The link has no subnet. Point-to-point only."}
                                    address: {"type":"string","description":"The address to run on, where the device has several."}
                                    cost:
                                      type: "integer"
                                      format: "int64"
                                      minimum: 0
                                      maximum: 65535
                                      description: "0 only if passive."
                                    bandwidth:
                                      type: "string"
                                      description: "For `reference-bandwidth`, in place of the speed that the kernel gives."
                                    description: {"type":"string","description":"A line of text for people.","nullable":true}
                                    priority:
                                      type: "integer"
                                      format: "int64"
                                      minimum: 0
                                      maximum: 255
                                      description: "0 never becomes designated router."
                                    ignore:
                                      type: "boolean"
                                      description: "Leave the link alone, although a pattern or `networks` matches it."
                                    neighbors:
                                      type: "array"
                                      items: {"x-kubernetes-preserve-unknown-fields":true}
                                      description: "Whom to call on an NBMA or point-to-multipoint network."
                                      nullable: true
                                    broadcast:
                                      type: "boolean"
                                      description: "Whether a point-to-multipoint interface multicasts. By default, unless it has `neighbors`."
                                    poll-interval:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds between Hellos to a neighbor that is down. The dead interval by default."
                                    instance-id:
                                      type: "integer"
                                      format: "int64"
                                      minimum: 0
                                      maximum: 255
                                      description: "0 by default, and 64 for ospfv3-ipv4."
                                    loopback:
                                      type: "boolean"
                                      description: "Be passive, and advertise each address in place of its subnet. By default only `lo` does."
                                    host-cost:
                                      type: "integer"
                                      format: "int64"
                                      minimum: 0
                                      maximum: 65535
                                      description: "The cost of an address that is advertised by itself. By default 0 on a loopback, and else `cost`."
                                    mtu-ignore: {"type":"boolean","description":"Accept a neighbor with a larger MTU."}
                                    bfd:
                                      x-kubernetes-preserve-unknown-fields: true
                                      description: "Notice a dead neighbor within a fraction of a second. `true` is 300ms × 3."
                                      nullable: true
                                    ttl-security:
                                      x-kubernetes-preserve-unknown-fields: true
                                      description: "Send with TTL 255, and accept nothing less."
                                    hello-interval:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds between Hellos, or 50ms to 500ms."
                                    dead-interval:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                                    retransmit-interval:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds between retransmissions."
                                    transmit-delay:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds added to the age of each LSA sent."
                                    authentication:
                                      type: "object"
                                      properties:
                                        mode:
                                          type: "string"
                                          enum: ["none","simple","cryptographic","extended"]
                                          description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                        key-chain: {"type":"string","description":"A name under `key-chains`."}
                                        password-file:
                                          type: "string"
                                          description: "A file that holds it, relative to this file's folder."
                                        strict-sequence:
                                          type: "boolean"
                                          description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                        also-accept:
                                          type: "array"
                                          items:
                                            type: "object"
                                            properties:
                                              mode:
                                                type: "string"
                                                enum: ["none","simple","cryptographic","extended"]
                                                description: "The mode that is accepted."
                                              key-chain: {"type":"string","description":"A name under `key-chains`."}
                                              password-file:
                                                type: "string"
                                                description: "A file that holds it, relative to this file's folder."
                                              strict-sequence:
                                                type: "boolean"
                                                description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                              follow:
                                                type: "boolean"
                                                description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                            required: ["mode"]
                                          description: "Further modes that are accepted, so that a live link can change its mode."
                                          nullable: true
                                      required: ["mode"]
                                      description: "The nearest block applies, whole: the interface's, the area's or the router's."
                                  description: "Settings for this protocol alone, in place of those beside it."
                                  nullable: true
                                ospfv3:
                                  type: "object"
                                  properties:
                                    type:
                                      type: "string"
                                      enum: ["broadcast","point-to-point","nbma","point-to-multipoint","auto"]
                                      description: "The network type. `auto` is point-to-point on a tunnel or a PPP link, and else broadcast."
                                    passive:
                                      type: "boolean"
                                      description: "Advertise its addresses, and neither send nor hear packets."
                                    unnumbered: {"type":"boolean","description":"The link has no subnet. Point-to-point only."}
                                    address: {"type":"string","description":"The address to run on, where the device has several."}
                                    cost:
                                      type: "integer"
                                      format: "int64"
                                      minimum: 0
                                      maximum: 65535
                                      description: "0 only if passive."
                                    bandwidth:
                                      type: "string"
                                      description: "For `reference-bandwidth`, in place of the speed that the kernel gives."
                                    description: {"type":"string","description":"A line of text for people.","nullable":true}
                                    priority:
                                      type: "integer"
                                      format: "int64"
                                      minimum: 0
                                      maximum: 255
                                      description: "0 never becomes designated router."
                                    ignore:
                                      type: "boolean"
                                      description: "Leave the link alone, although a pattern or `networks` matches it."
                                    neighbors:
                                      type: "array"
                                      items: {"x-kubernetes-preserve-unknown-fields":true}
                                      description: "Whom to call on an NBMA or point-to-multipoint network."
                                      nullable: true
                                    broadcast:
                                      type: "boolean"
                                      description: "Whether a point-to-multipoint interface multicasts. By default, unless it has `neighbors`."
                                    poll-interval:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds between Hellos to a neighbor that is down. The dead interval by default."
                                    instance-id:
                                      type: "integer"
                                      format: "int64"
                                      minimum: 0
                                      maximum: 255
                                      description: "0 by default, and 64 for ospfv3-ipv4."
                                    loopback:
                                      type: "boolean"
                                      description: "Be passive, and advertise each address in place of its subnet. By default only `lo` does."
                                    host-cost:
                                      type: "integer"
                                      format: "int64"
                                      minimum: 0
                                      maximum: 65535
                                      description: "The cost of an address that is advertised by itself. By default 0 on a loopback, and else `cost`."
                                    mtu-ignore: {"type":"boolean","description":"Accept a neighbor with a larger MTU."}
                                    bfd:
                                      x-kubernetes-preserve-unknown-fields: true
                                      description: "Notice a dead neighbor within a fraction of a second. `true` is 300ms × 3."
                                      nullable: true
                                    ttl-security:
                                      x-kubernetes-preserve-unknown-fields: true
                                      description: "Send with TTL 255, and accept nothing less."
                                    hello-interval:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds between Hellos, or 50ms to 500ms."
                                    dead-interval:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                                    retransmit-interval:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds between retransmissions."
                                    transmit-delay:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds added to the age of each LSA sent."
                                    authentication:
                                      type: "object"
                                      properties:
                                        mode:
                                          type: "string"
                                          enum: ["none","simple","cryptographic","extended"]
                                          description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                        key-chain: {"type":"string","description":"A name under `key-chains`."}
                                        password-file:
                                          type: "string"
                                          description: "A file that holds it, relative to this file's folder."
                                        strict-sequence:
                                          type: "boolean"
                                          description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                        also-accept:
                                          type: "array"
                                          items:
                                            type: "object"
                                            properties:
                                              mode:
                                                type: "string"
                                                enum: ["none","simple","cryptographic","extended"]
                                                description: "The mode that is accepted."
                                              key-chain: {"type":"string","description":"A name under `key-chains`."}
                                              password-file:
                                                type: "string"
                                                description: "A file that holds it, relative to this file's folder."
                                              strict-sequence:
                                                type: "boolean"
                                                description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                              follow:
                                                type: "boolean"
                                                description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                            required: ["mode"]
                                          description: "Further modes that are accepted, so that a live link can change its mode."
                                          nullable: true
                                      required: ["mode"]
                                      description: "The nearest block applies, whole: the interface's, the area's or the router's."
                                  description: "Settings for this protocol alone, in place of those beside it."
                                  nullable: true
                                ospfv3-ipv4:
                                  type: "object"
                                  properties:
                                    type:
                                      type: "string"
                                      enum: ["broadcast","point-to-point","nbma","point-to-multipoint","auto"]
                                      description: "The network type. `auto` is point-to-point on a tunnel or a PPP link, and else broadcast."
                                    passive:
                                      type: "boolean"
                                      description: "Advertise its addresses, and neither send nor hear packets."
                                    unnumbered: {"type":"boolean","description":"The link has no subnet. Point-to-point only."}
                                    address: {"type":"string","description":"The address to run on, where the device has several."}
                                    cost:
                                      type: "integer"
                                      format: "int64"
                                      minimum: 0
                                      maximum: 65535
                                      description: "0 only if passive."
                                    bandwidth:
                                      type: "string"
                                      description: "For `reference-bandwidth`, in place of the speed that the kernel gives."
                                    description: {"type":"string","description":"A line of text for people.","nullable":true}
                                    priority:
                                      type: "integer"
                                      format: "int64"
                                      minimum: 0
                                      maximum: 255
                                      description: "0 never becomes designated router."
                                    ignore:
                                      type: "boolean"
                                      description: "Leave the link alone, although a pattern or `networks` matches it."
                                    neighbors:
                                      type: "array"
                                      items: {"x-kubernetes-preserve-unknown-fields":true}
                                      description: "Whom to call on an NBMA or point-to-multipoint network."
                                      nullable: true
                                    broadcast:
                                      type: "boolean"
                                      description: "Whether a point-to-multipoint interface multicasts. By default, unless it has `neighbors`."
                                    poll-interval:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds between Hellos to a neighbor that is down. The dead interval by default."
                                    instance-id:
                                      type: "integer"
                                      format: "int64"
                                      minimum: 0
                                      maximum: 255
                                      description: "0 by default, and 64 for ospfv3-ipv4."
                                    loopback:
                                      type: "boolean"
                                      description: "Be passive, and advertise each address in place of its subnet. By default only `lo` does."
                                    host-cost:
                                      type: "integer"
                                      format: "int64"
                                      minimum: 0
                                      maximum: 65535
                                      description: "The cost of an address that is advertised by itself. By default 0 on a loopback, and else `cost`."
                                    mtu-ignore: {"type":"boolean","description":"Accept a neighbor with a larger MTU."}
                                    bfd:
                                      x-kubernetes-preserve-unknown-fields: true
                                      description: "Notice a dead neighbor within a fraction of a second. `true` is 300ms × 3."
                                      nullable: true
                                    ttl-security:
                                      x-kubernetes-preserve-unknown-fields: true
                                      description: "Send with TTL 255, and accept nothing less."
                                    hello-interval:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds between Hellos, or 50ms to 500ms."
                                    dead-interval:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                                    retransmit-interval:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds between retransmissions."
                                    transmit-delay:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds added to the age of each LSA sent."
                                    authentication:
                                      type: "object"
                                      properties:
                                        mode:
                                          type: "string"
                                          enum: ["none","simple","cryptographic","extended"]
                                          description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                        key-chain: {"type":"string","description":"A name under `key-chains`."}
                                        password-file:
                                          type: "string"
                                          description: "A file that holds it, relative to this file's folder."
                                        strict-sequence:
                                          type: "boolean"
                                          description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                        also-accept:
                                          type: "array"
                                          items:
                                            type: "object"
                                            properties:
                                              mode:
                                                type: "string"
                                                enum: ["none","simple","cryptographic","extended"]
                                                description: "The mode that is accepted."
                                              key-chain: {"type":"string","description":"A name under `key-chains`."}
                                              password-file:
                                                type: "string"
                                                description: "A file that holds it, relative to this file's folder."
                                              strict-sequence:
                                                type: "boolean"
                                                description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                              follow:
                                                type: "boolean"
                                                description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                            required: ["mode"]
                                          description: "Further modes that are accepted, so that a live link can change its mode."
                                          nullable: true
                                      required: ["mode"]
                                      description: "The nearest block applies, whole: the interface's, the area's or the router's."
                                  description: "Settings for this protocol alone, in place of those beside it."
                                  nullable: true
                              nullable: true
                            description: "eth0, a pattern with * and ?, or EDGE/eth0 → interface."
                            nullable: true
                          authentication:
                            type: "object"
                            properties:
                              mode:
                                type: "string"
                                enum: ["none","simple","cryptographic","extended"]
                                description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                              key-chain: {"type":"string","description":"A name under `key-chains`."}
                              password-file: {"type":"string","description":"A file that holds it, relative to this file's folder."}
                              strict-sequence:
                                type: "boolean"
                                description: "Under `cryptographic`, refuse a sequence number that equals the last."
                              also-accept:
                                type: "array"
                                items:
                                  type: "object"
                                  properties:
                                    mode:
                                      type: "string"
                                      enum: ["none","simple","cryptographic","extended"]
                                      description: "The mode that is accepted."
                                    key-chain: {"type":"string","description":"A name under `key-chains`."}
                                    password-file:
                                      type: "string"
                                      description: "A file that holds it, relative to this file's folder."
                                    strict-sequence:
                                      type: "boolean"
                                      description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                    follow:
                                      type: "boolean"
                                      description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                  required: ["mode"]
                                description: "Further modes that are accepted, so that a live link can change its mode."
                                nullable: true
                            required: ["mode"]
                            description: "The nearest block applies, whole: the interface's, the area's or the router's."
                          protocols:
                            type: "array"
                            items: {"type":"string","enum":["ospfv2","ospfv3","ospfv3-ipv4"]}
                            description: "ospfv2 routes IPv4, ospfv3 IPv6, and ospfv3-ipv4 IPv4 over OSPFv3 (RFC 5838). [ospfv2] by default."
                          ospfv2:
                            type: "object"
                            properties:
                              authentication:
                                type: "object"
                                properties:
                                  mode:
                                    type: "string"
                                    enum: ["none","simple","cryptographic","extended"]
                                    description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                  key-chain: {"type":"string","description":"A name under `key-chains`."}
                                  password-file:
                                    type: "string"
                                    description: "A file that holds it, relative to this file's folder."
                                  strict-sequence:
                                    type: "boolean"
                                    description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                  also-accept:
                                    type: "array"
                                    items:
                                      type: "object"
                                      properties:
                                        mode:
                                          type: "string"
                                          enum: ["none","simple","cryptographic","extended"]
                                          description: "The mode that is accepted."
                                        key-chain: {"type":"string","description":"A name under `key-chains`."}
                                        password-file:
                                          type: "string"
                                          description: "A file that holds it, relative to this file's folder."
                                        strict-sequence:
                                          type: "boolean"
                                          description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                        follow:
                                          type: "boolean"
                                          description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                      required: ["mode"]
                                    description: "Further modes that are accepted, so that a live link can change its mode."
                                    nullable: true
                                required: ["mode"]
                                description: "The nearest block applies, whole: the interface's, the area's or the router's."
                              networks:
                                x-kubernetes-preserve-unknown-fields: true
                                description: "OSPF runs on every link with an address in one of these."
                            description: "Settings for this protocol alone, in place of those beside it."
                            nullable: true
                          ospfv3:
                            type: "object"
                            properties:
                              authentication:
                                type: "object"
                                properties:
                                  mode:
                                    type: "string"
                                    enum: ["none","simple","cryptographic","extended"]
                                    description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                  key-chain: {"type":"string","description":"A name under `key-chains`."}
                                  password-file:
                                    type: "string"
                                    description: "A file that holds it, relative to this file's folder."
                                  strict-sequence:
                                    type: "boolean"
                                    description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                  also-accept:
                                    type: "array"
                                    items:
                                      type: "object"
                                      properties:
                                        mode:
                                          type: "string"
                                          enum: ["none","simple","cryptographic","extended"]
                                          description: "The mode that is accepted."
                                        key-chain: {"type":"string","description":"A name under `key-chains`."}
                                        password-file:
                                          type: "string"
                                          description: "A file that holds it, relative to this file's folder."
                                        strict-sequence:
                                          type: "boolean"
                                          description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                        follow:
                                          type: "boolean"
                                          description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                      required: ["mode"]
                                    description: "Further modes that are accepted, so that a live link can change its mode."
                                    nullable: true
                                required: ["mode"]
                                description: "The nearest block applies, whole: the interface's, the area's or the router's."
                              networks:
                                x-kubernetes-preserve-unknown-fields: true
                                description: "OSPF runs on every link with an address in one of these."
                            description: "Settings for this protocol alone, in place of those beside it."
                            nullable: true
                          ospfv3-ipv4:
                            type: "object"
                            properties:
                              authentication:
                                type: "object"
                                properties:
                                  mode:
                                    type: "string"
                                    enum: ["none","simple","cryptographic","extended"]
                                    description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                  key-chain: {"type":"string","description":"A name under `key-chains`."}
                                  password-file:
                                    type: "string"
                                    description: "A file that holds it, relative to this file's folder."
                                  strict-sequence:
                                    type: "boolean"
                                    description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                  also-accept:
                                    type: "array"
                                    items:
                                      type: "object"
                                      properties:
                                        mode:
                                          type: "string"
                                          enum: ["none","simple","cryptographic","extended"]
                                          description: "The mode that is accepted."
                                        key-chain: {"type":"string","description":"A name under `key-chains`."}
                                        password-file:
                                          type: "string"
                                          description: "A file that holds it, relative to this file's folder."
                                        strict-sequence:
                                          type: "boolean"
                                          description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                        follow:
                                          type: "boolean"
                                          description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                      required: ["mode"]
                                    description: "Further modes that are accepted, so that a live link can change its mode."
                                    nullable: true
                                required: ["mode"]
                                description: "The nearest block applies, whole: the interface's, the area's or the router's."
                              networks:
                                x-kubernetes-preserve-unknown-fields: true
                                description: "OSPF runs on every link with an address in one of these."
                            description: "Settings for this protocol alone, in place of those beside it."
                            nullable: true
                          description: {"type":"string","description":"A line of text for people.","nullable":true}
                          networks:
                            x-kubernetes-preserve-unknown-fields: true
                            description: "OSPF runs on every link with an address in one of these."
                          defaults:
                            type: "object"
                            properties:
                              type:
                                type: "string"
                                enum: ["broadcast","point-to-point","nbma","point-to-multipoint","auto"]
                                description: "The network type. `auto` is point-to-point on a tunnel or a PPP link, and else broadcast."
                              passive:
                                type: "boolean"
                                description: "Advertise its addresses, and neither send nor hear packets."
                              unnumbered: {"type":"boolean","description":"The link has no subnet. Point-to-point only."}
                              cost:
                                type: "integer"
                                format: "int64"
                                minimum: 0
                                maximum: 65535
                                description: "0 only if passive."
                              bandwidth:
                                type: "string"
                                description: "For `reference-bandwidth`, in place of the speed that the kernel gives."
                              priority:
                                type: "integer"
                                format: "int64"
                                minimum: 0
                                maximum: 255
                                description: "0 never becomes designated router."
                              broadcast:
                                type: "boolean"
                                description: "Whether a point-to-multipoint interface multicasts. By default, unless it has `neighbors`."
                              poll-interval:
                                x-kubernetes-int-or-string: true
                                description: "Seconds between Hellos to a neighbor that is down. The dead interval by default."
                              instance-id:
                                type: "integer"
                                format: "int64"
                                minimum: 0
                                maximum: 255
                                description: "0 by default, and 64 for ospfv3-ipv4."
                              loopback:
                                type: "boolean"
                                description: "Be passive, and advertise each address in place of its subnet. By default only `lo` does."
                              host-cost:
                                type: "integer"
                                format: "int64"
                                minimum: 0
                                maximum: 65535
                                description: "The cost of an address that is advertised by itself. By default 0 on a loopback, and else `cost`."
                              mtu-ignore: {"type":"boolean","description":"Accept a neighbor with a larger MTU."}
                              bfd:
                                x-kubernetes-preserve-unknown-fields: true
                                description: "Notice a dead neighbor within a fraction of a second. `true` is 300ms × 3."
                                nullable: true
                              ttl-security:
                                x-kubernetes-preserve-unknown-fields: true
                                description: "Send with TTL 255, and accept nothing less."
                              hello-interval:
                                x-kubernetes-int-or-string: true
                                description: "Seconds between Hellos, or 50ms to 500ms."
                              dead-interval:
                                x-kubernetes-int-or-string: true
                                description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                              retransmit-interval:
                                x-kubernetes-int-or-string: true
                                description: "Seconds between retransmissions."
                              transmit-delay:
                                x-kubernetes-int-or-string: true
                                description: "Seconds added to the age of each LSA sent."
                              authentication:
                                type: "object"
                                properties:
                                  mode:
                                    type: "string"
                                    enum: ["none","simple","cryptographic","extended"]
                                    description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                  key-chain: {"type":"string","description":"A name under `key-chains`."}
                                  password-file:
                                    type: "string"
                                    description: "A file that holds it, relative to this file's folder."
                                  strict-sequence:
                                    type: "boolean"
                                    description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                  also-accept:
                                    type: "array"
                                    items:
                                      type: "object"
                                      properties:
                                        mode:
                                          type: "string"
                                          enum: ["none","simple","cryptographic","extended"]
                                          description: "The mode that is accepted."
                                        key-chain: {"type":"string","description":"A name under `key-chains`."}
                                        password-file:
                                          type: "string"
                                          description: "A file that holds it, relative to this file's folder."
                                        strict-sequence:
                                          type: "boolean"
                                          description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                        follow:
                                          type: "boolean"
                                          description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                      required: ["mode"]
                                    description: "Further modes that are accepted, so that a live link can change its mode."
                                    nullable: true
                                required: ["mode"]
                                description: "The nearest block applies, whole: the interface's, the area's or the router's."
                              protocols:
                                type: "array"
                                items: {"type":"string","enum":["ospfv2","ospfv3","ospfv3-ipv4"]}
                                description: "ospfv2 routes IPv4, ospfv3 IPv6, and ospfv3-ipv4 IPv4 over OSPFv3 (RFC 5838). [ospfv2] by default."
                              ospfv2:
                                type: "object"
                                properties:
                                  type:
                                    type: "string"
                                    enum: ["broadcast","point-to-point","nbma","point-to-multipoint","auto"]
                                    description: "The network type. `auto` is point-to-point on a tunnel or a PPP link, and else broadcast."
                                  passive:
                                    type: "boolean"
                                    description: "Advertise its addresses, and neither send nor hear packets."
                                  unnumbered: {"type":"boolean","description":"The link has no subnet. Point-to-point only."}
                                  cost:
                                    type: "integer"
                                    format: "int64"
                                    minimum: 0
                                    maximum: 65535
                                    description: "0 only if passive."
                                  bandwidth:
                                    type: "string"
                                    description: "For `reference-bandwidth`, in place of the speed that the kernel gives."
                                  priority:
                                    type: "integer"
                                    format: "int64"
                                    minimum: 0
                                    maximum: 255
                                    description: "0 never becomes designated router."
                                  broadcast:
                                    type: "boolean"
                                    description: "Whether a point-to-multipoint interface multicasts. By default, unless it has `neighbors`."
                                  poll-interval:
                                    x-kubernetes-int-or-string: true
                                    description: "Seconds between Hellos to a neighbor that is down. The dead interval by default."
                                  instance-id:
                                    type: "integer"
                                    format: "int64"
                                    minimum: 0
                                    maximum: 255
                                    description: "0 by default, and 64 for ospfv3-ipv4."
                                  loopback:
                                    type: "boolean"
                                    description: "Be passive, and advertise each address in place of its subnet. By default only `lo` does."
                                  host-cost:
                                    type: "integer"
                                    format: "int64"
                                    minimum: 0
                                    maximum: 65535
                                    description: "The cost of an address that is advertised by itself. By default 0 on a loopback, and else `cost`."
                                  mtu-ignore: {"type":"boolean","description":"Accept a neighbor with a larger MTU."}
                                  bfd:
                                    x-kubernetes-preserve-unknown-fields: true
                                    description: "Notice a dead neighbor within a fraction of a second. `true` is 300ms × 3."
                                    nullable: true
                                  ttl-security:
                                    x-kubernetes-preserve-unknown-fields: true
                                    description: "Send with TTL 255, and accept nothing less."
                                  hello-interval:
                                    x-kubernetes-int-or-string: true
                                    description: "Seconds between Hellos, or 50ms to 500ms."
                                  dead-interval:
                                    x-kubernetes-int-or-string: true
                                    description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                                  retransmit-interval:
                                    x-kubernetes-int-or-string: true
                                    description: "Seconds between retransmissions."
                                  transmit-delay:
                                    x-kubernetes-int-or-string: true
                                    description: "Seconds added to the age of each LSA sent."
                                  authentication:
                                    type: "object"
                                    properties:
                                      mode:
                                        type: "string"
                                        enum: ["none","simple","cryptographic","extended"]
                                        description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                      key-chain: {"type":"string","description":"A name under `key-chains`."}
                                      password-file:
                                        type: "string"
                                        description: "A file that holds it, relative to this file's folder."
                                      strict-sequence:
                                        type: "boolean"
                                        description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                      also-accept:
                                        type: "array"
                                        items:
                                          type: "object"
                                          properties:
                                            mode:
                                              type: "string"
                                              enum: ["none","simple","cryptographic","extended"]
                                              description: "The mode that is accepted."
                                            key-chain: {"type":"string","description":"A name under `key-chains`."}
                                            password-file:
                                              type: "string"
                                              description: "A file that holds it, relative to this file's folder."
                                            strict-sequence:
                                              type: "boolean"
                                              description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                            follow:
                                              type: "boolean"
                                              description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                          required: ["mode"]
                                        description: "Further modes that are accepted, so that a live link can change its mode."
                                        nullable: true
                                    required: ["mode"]
                                    description: "The nearest block applies, whole: the interface's, the area's or the router's."
                                description: "Settings for this protocol alone, in place of those beside it."
                                nullable: true
                              ospfv3:
                                type: "object"
                                properties:
                                  type:
                                    type: "string"
                                    enum: ["broadcast","point-to-point","nbma","point-to-multipoint","auto"]
                                    description: "The network type. `auto` is point-to-point on a tunnel or a PPP link, and else broadcast."
                                  passive:
                                    type: "boolean"
                                    description: "Advertise its addresses, and neither send nor hear packets."
                                  unnumbered: {"type":"boolean","description":"The link has no subnet. Point-to-point only."}
                                  cost:
                                    type: "integer"
                                    format: "int64"
                                    minimum: 0
                                    maximum: 65535
                                    description: "0 only if passive."
                                  bandwidth:
                                    type: "string"
                                    description: "For `reference-bandwidth`, in place of the speed that the kernel gives."
                                  priority:
                                    type: "integer"
                                    format: "int64"
                                    minimum: 0
                                    maximum: 255
                                    description: "0 never becomes designated router."
                                  broadcast:
                                    type: "boolean"
                                    description: "Whether a point-to-multipoint interface multicasts. By default, unless it has `neighbors`."
                                  poll-interval:
                                    x-kubernetes-int-or-string: true
                                    description: "Seconds between Hellos to a neighbor that is down. The dead interval by default."
                                  instance-id:
                                    type: "integer"
                                    format: "int64"
                                    minimum: 0
                                    maximum: 255
                                    description: "0 by default, and 64 for ospfv3-ipv4."
                                  loopback:
                                    type: "boolean"
                                    description: "Be passive, and advertise each address in place of its subnet. By default only `lo` does."
                                  host-cost:
                                    type: "integer"
                                    format: "int64"
                                    minimum: 0
                                    maximum: 65535
                                    description: "The cost of an address that is advertised by itself. By default 0 on a loopback, and else `cost`."
                                  mtu-ignore: {"type":"boolean","description":"Accept a neighbor with a larger MTU."}
                                  bfd:
                                    x-kubernetes-preserve-unknown-fields: true
                                    description: "Notice a dead neighbor within a fraction of a second. `true` is 300ms × 3."
                                    nullable: true
                                  ttl-security:
                                    x-kubernetes-preserve-unknown-fields: true
                                    description: "Send with TTL 255, and accept nothing less."
                                  hello-interval:
                                    x-kubernetes-int-or-string: true
                                    description: "Seconds between Hellos, or 50ms to 500ms."
                                  dead-interval:
                                    x-kubernetes-int-or-string: true
                                    description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                                  retransmit-interval:
                                    x-kubernetes-int-or-string: true
                                    description: "Seconds between retransmissions."
                                  transmit-delay:
                                    x-kubernetes-int-or-string: true
                                    description: "Seconds added to the age of each LSA sent."
                                  authentication:
                                    type: "object"
                                    properties:
                                      mode:
                                        type: "string"
                                        enum: ["none","simple","cryptographic","extended"]
                                        description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                      key-chain: {"type":"string","description":"A name under `key-chains`."}
                                      password-file:
                                        type: "string"
                                        description: "A file that holds it, relative to this file's folder."
                                      strict-sequence:
                                        type: "boolean"
                                        description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                      also-accept:
                                        type: "array"
                                        items:
                                          type: "object"
                                          properties:
                                            mode:
                                              type: "string"
                                              enum: ["none","simple","cryptographic","extended"]
                                              description: "The mode that is accepted."
                                            key-chain: {"type":"string","description":"A name under `key-chains`."}
                                            password-file:
                                              type: "string"
                                              description: "A file that holds it, relative to this file's folder."
                                            strict-sequence:
                                              type: "boolean"
                                              description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                            follow:
                                              type: "boolean"
                                              description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                          required: ["mode"]
                                        description: "Further modes that are accepted, so that a live link can change its mode."
                                        nullable: true
                                    required: ["mode"]
                                    description: "The nearest block applies, whole: the interface's, the area's or the router's."
                                description: "Settings for this protocol alone, in place of those beside it."
                                nullable: true
                              ospfv3-ipv4:
                                type: "object"
                                properties:
                                  type:
                                    type: "string"
                                    enum: ["broadcast","point-to-point","nbma","point-to-multipoint","auto"]
                                    description: "The network type. `auto` is point-to-point on a tunnel or a PPP link, and else broadcast."
                                  passive:
                                    type: "boolean"
                                    description: "Advertise its addresses, and neither send nor hear packets."
                                  unnumbered: {"type":"boolean","description":"The link has no subnet. Point-to-point only."}
                                  cost:
                                    type: "integer"
                                    format: "int64"
                                    minimum: 0
                                    maximum: 65535
                                    description: "0 only if passive."
                                  bandwidth:
                                    type: "string"
                                    description: "For `reference-bandwidth`, in place of the speed that the kernel gives."
                                  priority:
                                    type: "integer"
                                    format: "int64"
                                    minimum: 0
                                    maximum: 255
                                    description: "0 never becomes designated router."
                                  broadcast:
                                    type: "boolean"
                                    description: "Whether a point-to-multipoint interface multicasts. By default, unless it has `neighbors`."
                                  poll-interval:
                                    x-kubernetes-int-or-string: true
                                    description: "Seconds between Hellos to a neighbor that is down. The dead interval by default."
                                  instance-id:
                                    type: "integer"
                                    format: "int64"
                                    minimum: 0
                                    maximum: 255
                                    description: "0 by default, and 64 for ospfv3-ipv4."
                                  loopback:
                                    type: "boolean"
                                    description: "Be passive, and advertise each address in place of its subnet. By default only `lo` does."
                                  host-cost:
                                    type: "integer"
                                    format: "int64"
                                    minimum: 0
                                    maximum: 65535
                                    description: "The cost of an address that is advertised by itself. By default 0 on a loopback, and else `cost`."
                                  mtu-ignore: {"type":"boolean","description":"Accept a neighbor with a larger MTU."}
                                  bfd:
                                    x-kubernetes-preserve-unknown-fields: true
                                    description: "Notice a dead neighbor within a fraction of a second. `true` is 300ms × 3."
                                    nullable: true
                                  ttl-security:
                                    x-kubernetes-preserve-unknown-fields: true
                                    description: "Send with TTL 255, and accept nothing less."
                                  hello-interval:
                                    x-kubernetes-int-or-string: true
                                    description: "Seconds between Hellos, or 50ms to 500ms."
                                  dead-interval:
                                    x-kubernetes-int-or-string: true
                                    description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                                  retransmit-interval:
                                    x-kubernetes-int-or-string: true
                                    description: "Seconds between retransmissions."
                                  transmit-delay:
                                    x-kubernetes-int-or-string: true
                                    description: "Seconds added to the age of each LSA sent."
                                  authentication:
                                    type: "object"
                                    properties:
                                      mode:
                                        type: "string"
                                        enum: ["none","simple","cryptographic","extended"]
                                        description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                      key-chain: {"type":"string","description":"A name under `key-chains`."}
                                      password-file:
                                        type: "string"
                                        description: "A file that holds it, relative to this file's folder."
                                      strict-sequence:
                                        type: "boolean"
                                        description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                      also-accept:
                                        type: "array"
                                        items:
                                          type: "object"
                                          properties:
                                            mode:
                                              type: "string"
                                              enum: ["none","simple","cryptographic","extended"]
                                              description: "The mode that is accepted."
                                            key-chain: {"type":"string","description":"A name under `key-chains`."}
                                            password-file:
                                              type: "string"
                                              description: "A file that holds it, relative to this file's folder."
                                            strict-sequence:
                                              type: "boolean"
                                              description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                            follow:
                                              type: "boolean"
                                              description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                          required: ["mode"]
                                        description: "Further modes that are accepted, so that a live link can change its mode."
                                        nullable: true
                                    required: ["mode"]
                                    description: "The nearest block applies, whole: the interface's, the area's or the router's."
                                description: "Settings for this protocol alone, in place of those beside it."
                                nullable: true
                            description: "Settings for all the interfaces below. The nearest wins, key by key."
                            nullable: true
                          stub-networks:
                            type: "array"
                            items:
                              type: "object"
                              properties:
                                prefix: {"type":"string"}
                                cost:
                                  type: "integer"
                                  format: "int64"
                                  minimum: 0
                                  maximum: 65535
                                  description: "The cost from this router."
                              required: ["prefix"]
                            description: "Prefixes to advertise in the area, although no link has them."
                            nullable: true
                          import-filter:
                            x-kubernetes-preserve-unknown-fields: true
                            description: "For the summaries that go into the area."
                          export-filter:
                            x-kubernetes-preserve-unknown-fields: true
                            description: "For the summaries of the area's routes."
                          type: {"type":"string","enum":["normal","stub","nssa"],"description":"The kind of area."}
                          ranges:
                            type: "array"
                            items:
                              type: "object"
                              properties:
                                prefix: {"type":"string"}
                                advertise: {"type":"boolean","description":"False hides what lies in the range."}
                                cost:
                                  type: "integer"
                                  format: "int64"
                                  minimum: 0
                                  maximum: 16777214
                                  description: "A fixed cost for the range."
                              required: ["prefix"]
                            description: "Prefixes under which the area's routes are summarized."
                            nullable: true
                          summaries: {"type":"boolean","description":"False keeps inter-area routes out of a stub area or an NSSA."}
                          default-cost:
                            type: "integer"
                            format: "int64"
                            minimum: 0
                            maximum: 16777214
                            description: "The cost of the default route into a stub area or an NSSA."
                          external-ranges:
                            type: "array"
                            items:
                              type: "object"
                              properties:
                                prefix: {"type":"string"}
                                advertise: {"type":"boolean","description":"False hides what lies in the range."}
                                cost:
                                  type: "integer"
                                  format: "int64"
                                  minimum: 0
                                  maximum: 16777214
                                  description: "A fixed cost for the range."
                                tag:
                                  type: "integer"
                                  format: "int64"
                                  minimum: 0
                                  maximum: 4294967295
                                  description: "The external route tag."
                              required: ["prefix"]
                            description: "Prefixes under which an NSSA's externals are translated."
                            nullable: true
                          own-externals: {"type":"boolean","description":"Advertise this router's own externals in the NSSA."}
                          p-bit: {"type":"boolean","description":"False keeps this router's own type 7 LSAs from being translated."}
                          forwarding-address:
                            x-kubernetes-preserve-unknown-fields: true
                            description: "For this router's own type 7 LSAs. One for each family."
                          suppress-forwarding-address: {"type":"boolean","description":"Translate with no forwarding address."}
                          default-type:
                            type: "string"
                            enum: ["summary","nssa-1","nssa-2","none"]
                            description: "The LSA of the default route into an NSSA. `nssa-2`, or `summary` with `summaries: false`."
                          translator:
                            type: "string"
                            enum: ["candidate","always"]
                            description: "Whether this router translates the NSSA's externals only when elected."
                          translator-stability:
                            x-kubernetes-int-or-string: true
                            description: "For how long a translator that has lost the election goes on."
                          virtual-links:
                            type: "object"
                            additionalProperties:
                              type: "object"
                              properties:
                                hello-interval:
                                  x-kubernetes-int-or-string: true
                                  description: "Seconds between Hellos, or 50ms to 500ms."
                                dead-interval:
                                  x-kubernetes-int-or-string: true
                                  description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                                retransmit-interval:
                                  x-kubernetes-int-or-string: true
                                  description: "Seconds between retransmissions."
                                transmit-delay:
                                  x-kubernetes-int-or-string: true
                                  description: "Seconds added to the age of each LSA sent."
                                authentication:
                                  type: "object"
                                  properties:
                                    mode:
                                      type: "string"
                                      enum: ["none","simple","cryptographic","extended"]
                                      description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                    key-chain: {"type":"string","description":"A name under `key-chains`."}
                                    password-file:
                                      type: "string"
                                      description: "A file that holds it, relative to this file's folder."
                                    strict-sequence:
                                      type: "boolean"
                                      description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                    also-accept:
                                      type: "array"
                                      items:
                                        type: "object"
                                        properties:
                                          mode:
                                            type: "string"
                                            enum: ["none","simple","cryptographic","extended"]
                                            description: "The mode that is accepted."
                                          key-chain: {"type":"string","description":"A name under `key-chains`."}
                                          password-file:
                                            type: "string"
                                            description: "A file that holds it, relative to this file's folder."
                                          strict-sequence:
                                            type: "boolean"
                                            description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                          follow:
                                            type: "boolean"
                                            description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                        required: ["mode"]
                                      description: "Further modes that are accepted, so that a live link can change its mode."
                                      nullable: true
                                  required: ["mode"]
                                  description: "The nearest block applies, whole: the interface's, the area's or the router's."
                                protocols:
                                  type: "array"
                                  items: {"type":"string","enum":["ospfv2","ospfv3","ospfv3-ipv4"]}
                                  description: "ospfv2 routes IPv4, ospfv3 IPv6, and ospfv3-ipv4 IPv4 over OSPFv3 (RFC 5838). [ospfv2] by default."
                                ospfv2:
                                  type: "object"
                                  properties:
                                    hello-interval:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds between Hellos, or 50ms to 500ms."
                                    dead-interval:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                                    retransmit-interval:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds between retransmissions."
                                    transmit-delay:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds added to the age of each LSA sent."
                                    authentication:
                                      type: "object"
                                      properties:
                                        mode:
                                          type: "string"
                                          enum: ["none","simple","cryptographic","extended"]
                                          description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                        key-chain: {"type":"string","description":"A name under `key-chains`."}
                                        password-file:
                                          type: "string"
                                          description: "A file that holds it, relative to this file's folder."
                                        strict-sequence:
                                          type: "boolean"
                                          description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                        also-accept:
                                          type: "array"
                                          items:
                                            type: "object"
                                            properties:
                                              mode:
                                                type: "string"
                                                enum: ["none","simple","cryptographic","extended"]
                                                description: "The mode that is accepted."
                                              key-chain: {"type":"string","description":"A name under `key-chains`."}
                                              password-file:
                                                type: "string"
                                                description: "A file that holds it, relative to this file's folder."
                                              strict-sequence:
                                                type: "boolean"
                                                description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                              follow:
                                                type: "boolean"
                                                description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                            required: ["mode"]
                                          description: "Further modes that are accepted, so that a live link can change its mode."
                                          nullable: true
                                      required: ["mode"]
                                      description: "The nearest block applies, whole: the interface's, the area's or the router's."
                                  description: "Settings for this protocol alone, in place of those beside it."
                                  nullable: true
                                ospfv3:
                                  type: "object"
                                  properties:
                                    hello-interval:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds between Hellos, or 50ms to 500ms."
                                    dead-interval:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                                    retransmit-interval:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds between retransmissions."
                                    transmit-delay:
                                      x-kubernetes-int-or-string: true
                                      description: "Seconds added to the age of each LSA sent."
                                    authentication:
                                      type: "object"
                                      properties:
                                        mode:
                                          type: "string"
                                          enum: ["none","simple","cryptographic","extended"]
                                          description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                        key-chain: {"type":"string","description":"A name under `key-chains`."}
                                        password-file:
                                          type: "string"
                                          description: "A file that holds it, relative to this file's folder."
                                        strict-sequence:
                                          type: "boolean"
                                          description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                        also-accept:
                                          type: "array"
                                          items:
                                            type: "object"
                                            properties:
                                              mode:
                                                type: "string"
                                                enum: ["none","simple","cryptographic","extended"]
                                                description: "The mode that is accepted."
                                              key-chain: {"type":"string","description":"A name under `key-chains`."}
                                              password-file:
                                                type: "string"
                                                description: "A file that holds it, relative to this file's folder."
                                              strict-sequence:
                                                type: "boolean"
                                                description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                              follow:
                                                type: "boolean"
                                                description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                            required: ["mode"]
                                          description: "Further modes that are accepted, so that a live link can change its mode."
                                          nullable: true
                                      required: ["mode"]
                                      description: "The nearest block applies, whole: the interface's, the area's or the router's."
                                  description: "Settings for this protocol alone, in place of those beside it."
                                  nullable: true
                              nullable: true
                            description: "The far end's router ID → a virtual link across this area."
                            nullable: true
                      description: "Area ID, as 0.0.0.0 or 0 → area."
                      nullable: true
                    description: {"type":"string","description":"A line of text for people.","nullable":true}
                    defaults:
                      type: "object"
                      properties:
                        type:
                          type: "string"
                          enum: ["broadcast","point-to-point","nbma","point-to-multipoint","auto"]
                          description: "The network type. `auto` is point-to-point on a tunnel or a PPP link, and else broadcast."
                        passive: {"type":"boolean","description":"Advertise its addresses, and neither send nor hear packets."}
                        unnumbered: {"type":"boolean","description":"The link has no subnet. Point-to-point only."}
                        cost: {"type":"integer","format":"int64","minimum":0,"maximum":65535,"description":"0 only if passive."}
                        bandwidth:
                          type: "string"
                          description: "For `reference-bandwidth`, in place of the speed that the kernel gives."
                        priority:
                          type: "integer"
                          format: "int64"
                          minimum: 0
                          maximum: 255
                          description: "0 never becomes designated router."
                        broadcast:
                          type: "boolean"
                          description: "Whether a point-to-multipoint interface multicasts. By default, unless it has `neighbors`."
                        poll-interval:
                          x-kubernetes-int-or-string: true
                          description: "Seconds between Hellos to a neighbor that is down. The dead interval by default."
                        instance-id:
                          type: "integer"
                          format: "int64"
                          minimum: 0
                          maximum: 255
                          description: "0 by default, and 64 for ospfv3-ipv4."
                        loopback:
                          type: "boolean"
                          description: "Be passive, and advertise each address in place of its subnet. By default only `lo` does."
                        host-cost:
                          type: "integer"
                          format: "int64"
                          minimum: 0
                          maximum: 65535
                          description: "The cost of an address that is advertised by itself. By default 0 on a loopback, and else `cost`."
                        mtu-ignore: {"type":"boolean","description":"Accept a neighbor with a larger MTU."}
                        bfd:
                          x-kubernetes-preserve-unknown-fields: true
                          description: "Notice a dead neighbor within a fraction of a second. `true` is 300ms × 3."
                          nullable: true
                        ttl-security:
                          x-kubernetes-preserve-unknown-fields: true
                          description: "Send with TTL 255, and accept nothing less."
                        hello-interval:
                          x-kubernetes-int-or-string: true
                          description: "Seconds between Hellos, or 50ms to 500ms."
                        dead-interval:
                          x-kubernetes-int-or-string: true
                          description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                        retransmit-interval: {"x-kubernetes-int-or-string":true,"description":"Seconds between retransmissions."}
                        transmit-delay:
                          x-kubernetes-int-or-string: true
                          description: "Seconds added to the age of each LSA sent."
                        authentication:
                          type: "object"
                          properties:
                            mode:
                              type: "string"
                              enum: ["none","simple","cryptographic","extended"]
                              description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                            key-chain: {"type":"string","description":"A name under `key-chains`."}
                            password-file: {"type":"string","description":"A file that holds it, relative to this file's folder."}
                            strict-sequence:
                              type: "boolean"
                              description: "Under `cryptographic`, refuse a sequence number that equals the last."
                            also-accept:
                              type: "array"
                              items:
                                type: "object"
                                properties:
                                  mode:
                                    type: "string"
                                    enum: ["none","simple","cryptographic","extended"]
                                    description: "The mode that is accepted."
                                  key-chain: {"type":"string","description":"A name under `key-chains`."}
                                  password-file:
                                    type: "string"
                                    description: "A file that holds it, relative to this file's folder."
                                  strict-sequence:
                                    type: "boolean"
                                    description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                  follow:
                                    type: "boolean"
                                    description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                required: ["mode"]
                              description: "Further modes that are accepted, so that a live link can change its mode."
                              nullable: true
                          required: ["mode"]
                          description: "The nearest block applies, whole: the interface's, the area's or the router's."
                        protocols:
                          type: "array"
                          items: {"type":"string","enum":["ospfv2","ospfv3","ospfv3-ipv4"]}
                          description: "ospfv2 routes IPv4, ospfv3 IPv6, and ospfv3-ipv4 IPv4 over OSPFv3 (RFC 5838). [ospfv2] by default."
                        ospfv2:
                          type: "object"
                          properties:
                            type:
                              type: "string"
                              enum: ["broadcast","point-to-point","nbma","point-to-multipoint","auto"]
                              description: "The network type. `auto` is point-to-point on a tunnel or a PPP link, and else broadcast."
                            passive: {"type":"boolean","description":"Advertise its addresses, and neither send nor hear packets."}
                            unnumbered: {"type":"boolean","description":"The link has no subnet. Point-to-point only."}
                            cost: {"type":"integer","format":"int64","minimum":0,"maximum":65535,"description":"0 only if passive."}
                            bandwidth:
                              type: "string"
                              description: "For `reference-bandwidth`, in place of the speed that the kernel gives."
                            priority:
                              type: "integer"
                              format: "int64"
                              minimum: 0
                              maximum: 255
                              description: "0 never becomes designated router."
                            broadcast:
                              type: "boolean"
                              description: "Whether a point-to-multipoint interface multicasts. By default, unless it has `neighbors`."
                            poll-interval:
                              x-kubernetes-int-or-string: true
                              description: "Seconds between Hellos to a neighbor that is down. The dead interval by default."
                            instance-id:
                              type: "integer"
                              format: "int64"
                              minimum: 0
                              maximum: 255
                              description: "0 by default, and 64 for ospfv3-ipv4."
                            loopback:
                              type: "boolean"
                              description: "Be passive, and advertise each address in place of its subnet. By default only `lo` does."
                            host-cost:
                              type: "integer"
                              format: "int64"
                              minimum: 0
                              maximum: 65535
                              description: "The cost of an address that is advertised by itself. By default 0 on a loopback, and else `cost`."
                            mtu-ignore: {"type":"boolean","description":"Accept a neighbor with a larger MTU."}
                            bfd:
                              x-kubernetes-preserve-unknown-fields: true
                              description: "Notice a dead neighbor within a fraction of a second. `true` is 300ms × 3."
                              nullable: true
                            ttl-security:
                              x-kubernetes-preserve-unknown-fields: true
                              description: "Send with TTL 255, and accept nothing less."
                            hello-interval:
                              x-kubernetes-int-or-string: true
                              description: "Seconds between Hellos, or 50ms to 500ms."
                            dead-interval:
                              x-kubernetes-int-or-string: true
                              description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                            retransmit-interval:
                              x-kubernetes-int-or-string: true
                              description: "Seconds between retransmissions."
                            transmit-delay:
                              x-kubernetes-int-or-string: true
                              description: "Seconds added to the age of each LSA sent."
                            authentication:
                              type: "object"
                              properties:
                                mode:
                                  type: "string"
                                  enum: ["none","simple","cryptographic","extended"]
                                  description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                key-chain: {"type":"string","description":"A name under `key-chains`."}
                                password-file:
                                  type: "string"
                                  description: "A file that holds it, relative to this file's folder."
                                strict-sequence:
                                  type: "boolean"
                                  description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                also-accept:
                                  type: "array"
                                  items:
                                    type: "object"
                                    properties:
                                      mode:
                                        type: "string"
                                        enum: ["none","simple","cryptographic","extended"]
                                        description: "The mode that is accepted."
                                      key-chain: {"type":"string","description":"A name under `key-chains`."}
                                      password-file:
                                        type: "string"
                                        description: "A file that holds it, relative to this file's folder."
                                      strict-sequence:
                                        type: "boolean"
                                        description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                      follow:
                                        type: "boolean"
                                        description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                    required: ["mode"]
                                  description: "Further modes that are accepted, so that a live link can change its mode."
                                  nullable: true
                              required: ["mode"]
                              description: "The nearest block applies, whole: the interface's, the area's or the router's."
                          description: "Settings for this protocol alone, in place of those beside it."
                          nullable: true
                        ospfv3:
                          type: "object"
                          properties:
                            type:
                              type: "string"
                              enum: ["broadcast","point-to-point","nbma","point-to-multipoint","auto"]
                              description: "The network type. `auto` is point-to-point on a tunnel or a PPP link, and else broadcast."
                            passive: {"type":"boolean","description":"Advertise its addresses, and neither send nor hear packets."}
                            unnumbered: {"type":"boolean","description":"The link has no subnet. Point-to-point only."}
                            cost: {"type":"integer","format":"int64","minimum":0,"maximum":65535,"description":"0 only if passive."}
                            bandwidth:
                              type: "string"
                              description: "For `reference-bandwidth`, in place of the speed that the kernel gives."
                            priority:
                              type: "integer"
                              format: "int64"
                              minimum: 0
                              maximum: 255
                              description: "0 never becomes designated router."
                            broadcast:
                              type: "boolean"
                              description: "Whether a point-to-multipoint interface multicasts. By default, unless it has `neighbors`."
                            poll-interval:
                              x-kubernetes-int-or-string: true
                              description: "Seconds between Hellos to a neighbor that is down. The dead interval by default."
                            instance-id:
                              type: "integer"
                              format: "int64"
                              minimum: 0
                              maximum: 255
                              description: "0 by default, and 64 for ospfv3-ipv4."
                            loopback:
                              type: "boolean"
                              description: "Be passive, and advertise each address in place of its subnet. By default only `lo` does."
                            host-cost:
                              type: "integer"
                              format: "int64"
                              minimum: 0
                              maximum: 65535
                              description: "The cost of an address that is advertised by itself. By default 0 on a loopback, and else `cost`."
                            mtu-ignore: {"type":"boolean","description":"Accept a neighbor with a larger MTU."}
                            bfd:
                              x-kubernetes-preserve-unknown-fields: true
                              description: "Notice a dead neighbor within a fraction of a second. `true` is 300ms × 3."
                              nullable: true
                            ttl-security:
                              x-kubernetes-preserve-unknown-fields: true
                              description: "Send with TTL 255, and accept nothing less."
                            hello-interval:
                              x-kubernetes-int-or-string: true
                              description: "Seconds between Hellos, or 50ms to 500ms."
                            dead-interval:
                              x-kubernetes-int-or-string: true
                              description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                            retransmit-interval:
                              x-kubernetes-int-or-string: true
                              description: "Seconds between retransmissions."
                            transmit-delay:
                              x-kubernetes-int-or-string: true
                              description: "Seconds added to the age of each LSA sent."
                            authentication:
                              type: "object"
                              properties:
                                mode:
                                  type: "string"
                                  enum: ["none","simple","cryptographic","extended"]
                                  description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                key-chain: {"type":"string","description":"A name under `key-chains`."}
                                password-file:
                                  type: "string"
                                  description: "A file that holds it, relative to this file's folder."
                                strict-sequence:
                                  type: "boolean"
                                  description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                also-accept:
                                  type: "array"
                                  items:
                                    type: "object"
                                    properties:
                                      mode:
                                        type: "string"
                                        enum: ["none","simple","cryptographic","extended"]
                                        description: "The mode that is accepted."
                                      key-chain: {"type":"string","description":"A name under `key-chains`."}
                                      password-file:
                                        type: "string"
                                        description: "A file that holds it, relative to this file's folder."
                                      strict-sequence:
                                        type: "boolean"
                                        description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                      follow:
                                        type: "boolean"
                                        description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                    required: ["mode"]
                                  description: "Further modes that are accepted, so that a live link can change its mode."
                                  nullable: true
                              required: ["mode"]
                              description: "The nearest block applies, whole: the interface's, the area's or the router's."
                          description: "Settings for this protocol alone, in place of those beside it."
                          nullable: true
                        ospfv3-ipv4:
                          type: "object"
                          properties:
                            type:
                              type: "string"
                              enum: ["broadcast","point-to-point","nbma","point-to-multipoint","auto"]
                              description: "The network type. `auto` is point-to-point on a tunnel or a PPP link, and else broadcast."
                            passive: {"type":"boolean","description":"Advertise its addresses, and neither send nor hear packets."}
                            unnumbered: {"type":"boolean","description":"The link has no subnet. Point-to-point only."}
                            cost: {"type":"integer","format":"int64","minimum":0,"maximum":65535,"description":"0 only if passive."}
                            bandwidth:
                              type: "string"
                              description: "For `reference-bandwidth`, in place of the speed that the kernel gives."
                            priority:
                              type: "integer"
                              format: "int64"
                              minimum: 0
                              maximum: 255
                              description: "0 never becomes designated router."
                            broadcast:
                              type: "boolean"
                              description: "Whether a point-to-multipoint interface multicasts. By default, unless it has `neighbors`."
                            poll-interval:
                              x-kubernetes-int-or-string: true
                              description: "Seconds between Hellos to a neighbor that is down. The dead interval by default."
                            instance-id:
                              type: "integer"
                              format: "int64"
                              minimum: 0
                              maximum: 255
                              description: "0 by default, and 64 for ospfv3-ipv4."
                            loopback:
                              type: "boolean"
                              description: "Be passive, and advertise each address in place of its subnet. By default only `lo` does."
                            host-cost:
                              type: "integer"
                              format: "int64"
                              minimum: 0
                              maximum: 65535
                              description: "The cost of an address that is advertised by itself. By default 0 on a loopback, and else `cost`."
                            mtu-ignore: {"type":"boolean","description":"Accept a neighbor with a larger MTU."}
                            bfd:
                              x-kubernetes-preserve-unknown-fields: true
                              description: "Notice a dead neighbor within a fraction of a second. `true` is 300ms × 3."
                              nullable: true
                            ttl-security:
                              x-kubernetes-preserve-unknown-fields: true
                              description: "Send with TTL 255, and accept nothing less."
                            hello-interval:
                              x-kubernetes-int-or-string: true
                              description: "Seconds between Hellos, or 50ms to 500ms."
                            dead-interval:
                              x-kubernetes-int-or-string: true
                              description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                            retransmit-interval:
                              x-kubernetes-int-or-string: true
                              description: "Seconds between retransmissions."
                            transmit-delay:
                              x-kubernetes-int-or-string: true
                              description: "Seconds added to the age of each LSA sent."
                            authentication:
                              type: "object"
                              properties:
                                mode:
                                  type: "string"
                                  enum: ["none","simple","cryptographic","extended"]
                                  description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                key-chain: {"type":"string","description":"A name under `key-chains`."}
                                password-file:
                                  type: "string"
                                  description: "A file that holds it, relative to this file's folder."
                                strict-sequence:
                                  type: "boolean"
                                  description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                also-accept:
                                  type: "array"
                                  items:
                                    type: "object"
                                    properties:
                                      mode:
                                        type: "string"
                                        enum: ["none","simple","cryptographic","extended"]
                                        description: "The mode that is accepted."
                                      key-chain: {"type":"string","description":"A name under `key-chains`."}
                                      password-file:
                                        type: "string"
                                        description: "A file that holds it, relative to this file's folder."
                                      strict-sequence:
                                        type: "boolean"
                                        description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                      follow:
                                        type: "boolean"
                                        description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                    required: ["mode"]
                                  description: "Further modes that are accepted, so that a live link can change its mode."
                                  nullable: true
                              required: ["mode"]
                              description: "The nearest block applies, whole: the interface's, the area's or the router's."
                          description: "Settings for this protocol alone, in place of those beside it."
                          nullable: true
                      description: "Settings for all the interfaces below. The nearest wins, key by key."
                      nullable: true
                    interfaces:
                      type: "object"
                      additionalProperties:
                        type: "object"
                        properties:
                          type:
                            type: "string"
                            enum: ["broadcast","point-to-point","nbma","point-to-multipoint","auto"]
                            description: "The network type. `auto` is point-to-point on a tunnel or a PPP link, and else broadcast."
                          passive: {"type":"boolean","description":"Advertise its addresses, and neither send nor hear packets."}
                          unnumbered: {"type":"boolean","description":"The link has no subnet. Point-to-point only."}
                          address: {"type":"string","description":"The address to run on, where the device has several."}
                          cost: {"type":"integer","format":"int64","minimum":0,"maximum":65535,"description":"0 only if passive."}
                          bandwidth:
                            type: "string"
                            description: "For `reference-bandwidth`, in place of the speed that the kernel gives."
                          description: {"type":"string","description":"A line of text for people.","nullable":true}
                          priority:
                            type: "integer"
                            format: "int64"
                            minimum: 0
                            maximum: 255
                            description: "0 never becomes designated router."
                          neighbors:
                            type: "array"
                            items: {"x-kubernetes-preserve-unknown-fields":true}
                            description: "Whom to call on an NBMA or point-to-multipoint network."
                            nullable: true
                          broadcast:
                            type: "boolean"
                            description: "Whether a point-to-multipoint interface multicasts. By default, unless it has `neighbors`."
                          poll-interval:
                            x-kubernetes-int-or-string: true
                            description: "Seconds between Hellos to a neighbor that is down. The dead interval by default."
                          instance-id:
                            type: "integer"
                            format: "int64"
                            minimum: 0
                            maximum: 255
                            description: "0 by default, and 64 for ospfv3-ipv4."
                          ignore:
                            type: "boolean"
                            description: "Leave the link alone, although a pattern or `networks` matches it."
                          loopback:
                            type: "boolean"
                            description: "Be passive, and advertise each address in place of its subnet. By default only `lo` does."
                          host-cost:
                            type: "integer"
                            format: "int64"
                            minimum: 0
                            maximum: 65535
                            description: "The cost of an address that is advertised by itself. By default 0 on a loopback, and else `cost`."
                          mtu-ignore: {"type":"boolean","description":"Accept a neighbor with a larger MTU."}
                          bfd:
                            x-kubernetes-preserve-unknown-fields: true
                            description: "Notice a dead neighbor within a fraction of a second. `true` is 300ms × 3."
                            nullable: true
                          ttl-security:
                            x-kubernetes-preserve-unknown-fields: true
                            description: "Send with TTL 255, and accept nothing less."
                          hello-interval:
                            x-kubernetes-int-or-string: true
                            description: "Seconds between Hellos, or 50ms to 500ms."
                          dead-interval:
                            x-kubernetes-int-or-string: true
                            description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                          retransmit-interval: {"x-kubernetes-int-or-string":true,"description":"Seconds between retransmissions."}
                          transmit-delay:
                            x-kubernetes-int-or-string: true
                            description: "Seconds added to the age of each LSA sent."
                          authentication:
                            type: "object"
                            properties:
                              mode:
                                type: "string"
                                enum: ["none","simple","cryptographic","extended"]
                                description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                              key-chain: {"type":"string","description":"A name under `key-chains`."}
                              password-file: {"type":"string","description":"A file that holds it, relative to this file's folder."}
                              strict-sequence:
                                type: "boolean"
                                description: "Under `cryptographic`, refuse a sequence number that equals the last."
                              also-accept:
                                type: "array"
                                items:
                                  type: "object"
                                  properties:
                                    mode:
                                      type: "string"
                                      enum: ["none","simple","cryptographic","extended"]
                                      description: "The mode that is accepted."
                                    key-chain: {"type":"string","description":"A name under `key-chains`."}
                                    password-file:
                                      type: "string"
                                      description: "A file that holds it, relative to this file's folder."
                                    strict-sequence:
                                      type: "boolean"
                                      description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                    follow:
                                      type: "boolean"
                                      description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                  required: ["mode"]
                                description: "Further modes that are accepted, so that a live link can change its mode."
                                nullable: true
                            required: ["mode"]
                            description: "The nearest block applies, whole: the interface's, the area's or the router's."
                          protocols:
                            type: "array"
                            items: {"type":"string","enum":["ospfv2","ospfv3","ospfv3-ipv4"]}
                            description: "ospfv2 routes IPv4, ospfv3 IPv6, and ospfv3-ipv4 IPv4 over OSPFv3 (RFC 5838). [ospfv2] by default."
                          ospfv2:
                            type: "object"
                            properties:
                              type:
                                type: "string"
                                enum: ["broadcast","point-to-point","nbma","point-to-multipoint","auto"]
                                description: "The network type. `auto` is point-to-point on a tunnel or a PPP link, and else broadcast."
                              passive:
                                type: "boolean"
                                description: "Advertise its addresses, and neither send nor hear packets."
                              unnumbered: {"type":"boolean","description":"The link has no subnet. Point-to-point only."}
                              address: {"type":"string","description":"The address to run on, where the device has several."}
                              cost:
                                type: "integer"
                                format: "int64"
                                minimum: 0
                                maximum: 65535
                                description: "0 only if passive."
                              bandwidth:
                                type: "string"
                                description: "For `reference-bandwidth`, in place of the speed that the kernel gives."
                              description: {"type":"string","description":"A line of text for people.","nullable":true}
                              priority:
                                type: "integer"
                                format: "int64"
                                minimum: 0
                                maximum: 255
                                description: "0 never becomes designated router."
                              ignore:
                                type: "boolean"
                                description: "Leave the link alone, although a pattern or `networks` matches it."
                              neighbors:
                                type: "array"
                                items: {"x-kubernetes-preserve-unknown-fields":true}
                                description: "Whom to call on an NBMA or point-to-multipoint network."
                                nullable: true
                              broadcast:
                                type: "boolean"
                                description: "Whether a point-to-multipoint interface multicasts. By default, unless it has `neighbors`."
                              poll-interval:
                                x-kubernetes-int-or-string: true
                                description: "Seconds between Hellos to a neighbor that is down. The dead interval by default."
                              instance-id:
                                type: "integer"
                                format: "int64"
                                minimum: 0
                                maximum: 255
                                description: "0 by default, and 64 for ospfv3-ipv4."
                              loopback:
                                type: "boolean"
                                description: "Be passive, and advertise each address in place of its subnet. By default only `lo` does."
                              host-cost:
                                type: "integer"
                                format: "int64"
                                minimum: 0
                                maximum: 65535
                                description: "The cost of an address that is advertised by itself. By default 0 on a loopback, and else `cost`."
                              mtu-ignore: {"type":"boolean","description":"Accept a neighbor with a larger MTU."}
                              bfd:
                                x-kubernetes-preserve-unknown-fields: true
                                description: "Notice a dead neighbor within a fraction of a second. `true` is 300ms × 3."
                                nullable: true
                              ttl-security:
                                x-kubernetes-preserve-unknown-fields: true
                                description: "Send with TTL 255, and accept nothing less."
                              hello-interval:
                                x-kubernetes-int-or-string: true
                                description: "Seconds between Hellos, or 50ms to 500ms."
                              dead-interval:
                                x-kubernetes-int-or-string: true
                                description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                              retransmit-interval:
                                x-kubernetes-int-or-string: true
                                description: "Seconds between retransmissions."
                              transmit-delay:
                                x-kubernetes-int-or-string: true
                                description: "Seconds added to the age of each LSA sent."
                              authentication:
                                type: "object"
                                properties:
                                  mode:
                                    type: "string"
                                    enum: ["none","simple","cryptographic","extended"]
                                    description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                  key-chain: {"type":"string","description":"A name under `key-chains`."}
                                  password-file:
                                    type: "string"
                                    description: "A file that holds it, relative to this file's folder."
                                  strict-sequence:
                                    type: "boolean"
                                    description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                  also-accept:
                                    type: "array"
                                    items:
                                      type: "object"
                                      properties:
                                        mode:
                                          type: "string"
                                          enum: ["none","simple","cryptographic","extended"]
                                          description: "The mode that is accepted."
                                        key-chain: {"type":"string","description":"A name under `key-chains`."}
                                        password-file:
                                          type: "string"
                                          description: "A file that holds it, relative to this file's folder."
                                        strict-sequence:
                                          type: "boolean"
                                          description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                        follow:
                                          type: "boolean"
                                          description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                      required: ["mode"]
                                    description: "Further modes that are accepted, so that a live link can change its mode."
                                    nullable: true
                                required: ["mode"]
                                description: "The nearest block applies, whole: the interface's, the area's or the router's."
                            description: "Settings for this protocol alone, in place of those beside it."
                            nullable: true
                          ospfv3:
                            type: "object"
                            properties:
                              type:
                                type: "string"
                                enum: ["broadcast","point-to-point","nbma","point-to-multipoint","auto"]
                                description: "The network type. `auto` is point-to-point on a tunnel or a PPP link, and else broadcast."
                              passive:
                                type: "boolean"
                                description: "Advertise its addresses, and neither send nor hear packets."
                              unnumbered: {"type":"boolean","description":"The link has no subnet. Point-to-point only."}
                              address: {"type":"string","description":"The address to run on, where the device has several."}
                              cost:
                                type: "integer"
                                format: "int64"
                                minimum: 0
                                maximum: 65535
                                description: "0 only if passive."
                              bandwidth:
                                type: "string"
                                description: "For `reference-bandwidth`, in place of the speed that the kernel gives."
                              description: {"type":"string","description":"A line of text for people.","nullable":true}
                              priority:
                                type: "integer"
                                format: "int64"
                                minimum: 0
                                maximum: 255
                                description: "0 never becomes designated router."
                              ignore:
                                type: "boolean"
                                description: "Leave the link alone, although a pattern or `networks` matches it."
                              neighbors:
                                type: "array"
                                items: {"x-kubernetes-preserve-unknown-fields":true}
                                description: "Whom to call on an NBMA or point-to-multipoint network."
                                nullable: true
                              broadcast:
                                type: "boolean"
                                description: "Whether a point-to-multipoint interface multicasts. By default, unless it has `neighbors`."
                              poll-interval:
                                x-kubernetes-int-or-string: true
                                description: "Seconds between Hellos to a neighbor that is down. The dead interval by default."
                              instance-id:
                                type: "integer"
                                format: "int64"
                                minimum: 0
                                maximum: 255
                                description: "0 by default, and 64 for ospfv3-ipv4."
                              loopback:
                                type: "boolean"
                                description: "Be passive, and advertise each address in place of its subnet. By default only `lo` does."
                              host-cost:
                                type: "integer"
                                format: "int64"
                                minimum: 0
                                maximum: 65535
                                description: "The cost of an address that is advertised by itself. By default 0 on a loopback, and else `cost`."
                              mtu-ignore: {"type":"boolean","description":"Accept a neighbor with a larger MTU."}
                              bfd:
                                x-kubernetes-preserve-unknown-fields: true
                                description: "Notice a dead neighbor within a fraction of a second. `true` is 300ms × 3."
                                nullable: true
                              ttl-security:
                                x-kubernetes-preserve-unknown-fields: true
                                description: "Send with TTL 255, and accept nothing less."
                              hello-interval:
                                x-kubernetes-int-or-string: true
                                description: "Seconds between Hellos, or 50ms to 500ms."
                              dead-interval:
                                x-kubernetes-int-or-string: true
                                description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                              retransmit-interval:
                                x-kubernetes-int-or-string: true
                                description: "Seconds between retransmissions."
                              transmit-delay:
                                x-kubernetes-int-or-string: true
                                description: "Seconds added to the age of each LSA sent."
                              authentication:
                                type: "object"
                                properties:
                                  mode:
                                    type: "string"
                                    enum: ["none","simple","cryptographic","extended"]
                                    description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                  key-chain: {"type":"string","description":"A name under `key-chains`."}
                                  password-file:
                                    type: "string"
                                    description: "A file that holds it, relative to this file's folder."
                                  strict-sequence:
                                    type: "boolean"
                                    description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                  also-accept:
                                    type: "array"
                                    items:
                                      type: "object"
                                      properties:
                                        mode:
                                          type: "string"
                                          enum: ["none","simple","cryptographic","extended"]
                                          description: "The mode that is accepted."
                                        key-chain: {"type":"string","description":"A name under `key-chains`."}
                                        password-file:
                                          type: "string"
                                          description: "A file that holds it, relative to this file's folder."
                                        strict-sequence:
                                          type: "boolean"
                                          description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                        follow:
                                          type: "boolean"
                                          description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                      required: ["mode"]
                                    description: "Further modes that are accepted, so that a live link can change its mode."
                                    nullable: true
                                required: ["mode"]
                                description: "The nearest block applies, whole: the interface's, the area's or the router's."
                            description: "Settings for this protocol alone, in place of those beside it."
                            nullable: true
                          ospfv3-ipv4:
                            type: "object"
                            properties:
                              type:
                                type: "string"
                                enum: ["broadcast","point-to-point","nbma","point-to-multipoint","auto"]
                                description: "The network type. `auto` is point-to-point on a tunnel or a PPP link, and else broadcast."
                              passive:
                                type: "boolean"
                                description: "Advertise its addresses, and neither send nor hear packets."
                              unnumbered: {"type":"boolean","description":"The link has no subnet. Point-to-point only."}
                              address: {"type":"string","description":"The address to run on, where the device has several."}
                              cost:
                                type: "integer"
                                format: "int64"
                                minimum: 0
                                maximum: 65535
                                description: "0 only if passive."
                              bandwidth:
                                type: "string"
                                description: "For `reference-bandwidth`, in place of the speed that the kernel gives."
                              description: {"type":"string","description":"A line of text for people.","nullable":true}
                              priority:
                                type: "integer"
                                format: "int64"
                                minimum: 0
                                maximum: 255
                                description: "0 never becomes designated router."
                              ignore:
                                type: "boolean"
                                description: "Leave the link alone, although a pattern or `networks` matches it."
                              neighbors:
                                type: "array"
                                items: {"x-kubernetes-preserve-unknown-fields":true}
                                description: "Whom to call on an NBMA or point-to-multipoint network."
                                nullable: true
                              broadcast:
                                type: "boolean"
                                description: "Whether a point-to-multipoint interface multicasts. By default, unless it has `neighbors`."
                              poll-interval:
                                x-kubernetes-int-or-string: true
                                description: "Seconds between Hellos to a neighbor that is down. The dead interval by default."
                              instance-id:
                                type: "integer"
                                format: "int64"
                                minimum: 0
                                maximum: 255
                                description: "0 by default, and 64 for ospfv3-ipv4."
                              loopback:
                                type: "boolean"
                                description: "Be passive, and advertise each address in place of its subnet. By default only `lo` does."
                              host-cost:
                                type: "integer"
                                format: "int64"
                                minimum: 0
                                maximum: 65535
                                description: "The cost of an address that is advertised by itself. By default 0 on a loopback, and else `cost`."
                              mtu-ignore: {"type":"boolean","description":"Accept a neighbor with a larger MTU."}
                              bfd:
                                x-kubernetes-preserve-unknown-fields: true
                                description: "Notice a dead neighbor within a fraction of a second. `true` is 300ms × 3."
                                nullable: true
                              ttl-security:
                                x-kubernetes-preserve-unknown-fields: true
                                description: "Send with TTL 255, and accept nothing less."
                              hello-interval:
                                x-kubernetes-int-or-string: true
                                description: "Seconds between Hellos, or 50ms to 500ms."
                              dead-interval:
                                x-kubernetes-int-or-string: true
                                description: "Seconds of silence after which a neighbor is down. Four Hellos by default."
                              retransmit-interval:
                                x-kubernetes-int-or-string: true
                                description: "Seconds between retransmissions."
                              transmit-delay:
                                x-kubernetes-int-or-string: true
                                description: "Seconds added to the age of each LSA sent."
                              authentication:
                                type: "object"
                                properties:
                                  mode:
                                    type: "string"
                                    enum: ["none","simple","cryptographic","extended"]
                                    description: "`extended` is RFC 7474, and `cryptographic` RFC 5709. In OSPFv3 both are RFC 7166."
                                  key-chain: {"type":"string","description":"A name under `key-chains`."}
                                  password-file:
                                    type: "string"
                                    description: "A file that holds it, relative to this file's folder."
                                  strict-sequence:
                                    type: "boolean"
                                    description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                  also-accept:
                                    type: "array"
                                    items:
                                      type: "object"
                                      properties:
                                        mode:
                                          type: "string"
                                          enum: ["none","simple","cryptographic","extended"]
                                          description: "The mode that is accepted."
                                        key-chain: {"type":"string","description":"A name under `key-chains`."}
                                        password-file:
                                          type: "string"
                                          description: "A file that holds it, relative to this file's folder."
                                        strict-sequence:
                                          type: "boolean"
                                          description: "Under `cryptographic`, refuse a sequence number that equals the last."
                                        follow:
                                          type: "boolean"
                                          description: "Send in this mode too, if it is stronger, once all neighbors do. The default is true, but false for `extended`."
                                      required: ["mode"]
                                    description: "Further modes that are accepted, so that a live link can change its mode."
                                    nullable: true
                                required: ["mode"]
                                description: "The nearest block applies, whole: the interface's, the area's or the router's."
                            description: "Settings for this protocol alone, in place of those beside it."
                            nullable: true
                        nullable: true
                      description: "Name or pattern → settings, for the links that `networks` chooses."
                      nullable: true
                    reference-bandwidth: {"type":"string","description":"A link with no `cost` gets this over its speed."}
                    filters:
                      type: "object"
                      additionalProperties:
                        type: "array"
                        items:
                          type: "object"
                          properties:
                            permit:
                              x-kubernetes-preserve-unknown-fields: true
                              description: "`any`, a prefix, or a list of them."
                            deny: {"x-kubernetes-preserve-unknown-fields":true,"description":"`any`, a prefix, or a list of them."}
                            min-length:
                              type: "integer"
                              format: "int64"
                              minimum: 0
                              maximum: 128
                              description: "The prefix's own length by default."
                            max-length:
                              type: "integer"
                              format: "int64"
                              minimum: 0
                              maximum: 128
                              description: "The longest prefix that matches. Any by default."
                            protocol:
                              x-kubernetes-preserve-unknown-fields: true
                              description: "Where the route is from, as `ip route` names it."
                            link:
                              x-kubernetes-preserve-unknown-fields: true
                              description: "The link that it leaves by: a name or a pattern."
                            tag: {"x-kubernetes-preserve-unknown-fields":true,"description":"Its tag."}
                            route-type:
                              x-kubernetes-preserve-unknown-fields: true
                              description: "Of a route that OSPF has learned."
                            set:
                              type: "object"
                              properties:
                                metric:
                                  type: "integer"
                                  format: "int64"
                                  minimum: 0
                                  maximum: 16777214
                                  description: "The metric."
                                metric-type:
                                  type: "integer"
                                  format: "int64"
                                  minimum: 1
                                  maximum: 2
                                  description: "The type of an external metric."
                                tag:
                                  type: "integer"
                                  format: "int64"
                                  minimum: 0
                                  maximum: 4294967295
                                  description: "The external route tag."
                              description: "What to change in a route that is permitted."
                              nullable: true
                            description: {"type":"string","description":"A line of text for people.","nullable":true}
                          nullable: true
                        description: "The first rule that matches decides."
                        nullable: true
                      description: "Name → rules."
                      nullable: true
                    max-paths:
                      type: "integer"
                      format: "int64"
                      minimum: 1
                      maximum: 64
                      description: "The most next hops of a learned route."
                    timers:
                      type: "object"
                      properties:
                        spf:
                          type: "object"
                          properties:
                            initial-delay: {"x-kubernetes-int-or-string":true,"description":"After a quiet spell."}
                            short-delay:
                              x-kubernetes-int-or-string: true
                              description: "Within `time-to-learn` of the first change."
                            long-delay: {"x-kubernetes-int-or-string":true,"description":"Later on."}
                            time-to-learn: {"x-kubernetes-int-or-string":true,"description":"For how long the short delay holds."}
                            holddown: {"x-kubernetes-int-or-string":true,"description":"The silence that makes a quiet spell."}
                          description: "The back-off of RFC 8405."
                          nullable: true
                        lsa:
                          type: "object"
                          properties:
                            min-interval: {"x-kubernetes-int-or-string":true,"description":"MinLSInterval."}
                            min-arrival: {"x-kubernetes-int-or-string":true,"description":"MinLSArrival."}
                            refresh-interval: {"x-kubernetes-int-or-string":true,"description":"LSRefreshTime, in seconds."}
                          description: "RFC 2328 appendix B."
                          nullable: true
                      description: "Each is a time with its unit, as in 50ms."
                      nullable: true
                    kernel:
                      type: "object"
                      properties:
                        table:
                          x-kubernetes-int-or-string: true
                          description: "`main`, or a routing table's number other than 255."
                        metric:
                          type: "integer"
                          format: "int64"
                          minimum: 1
                          maximum: 4294967295
                          description: "Above FRR's 20 and BIRD's 32, so that their routes win."
                        protocol:
                          type: "integer"
                          format: "int64"
                          minimum: 5
                          maximum: 255
                          description: "The number on Pawl's routes and nexthops. Beside FRR, which takes 188 for its own, choose another."
                        source-address:
                          x-kubernetes-preserve-unknown-fields: true
                          description: "What the host's own traffic along Pawl's routes is sent from. One for each family."
                        filter:
                          x-kubernetes-preserve-unknown-fields: true
                          description: "A list of rules, or the name of one under `filters`."
                      description: "Where learned routes go."
                      nullable: true
                    edges:
                      type: "object"
                      additionalProperties:
                        type: "object"
                        properties:
                          fabric-address:
                            x-kubernetes-preserve-unknown-fields: true
                            description: "Where the other edges reach this one. One for each family."
                        required: ["fabric-address"]
                      description: "Name → edge, for a router that spans several."
                      nullable: true
                    static-routes:
                      type: "array"
                      items:
                        type: "object"
                        properties:
                          prefix: {"type":"string"}
                          via: {"x-kubernetes-preserve-unknown-fields":true,"description":"One gateway, or several."}
                          description: {"type":"string","description":"A line of text for people.","nullable":true}
                          device: {"type":"string","description":"The link that it leaves by, as eth0 or EDGE/eth0."}
                          distance:
                            type: "integer"
                            format: "int64"
                            minimum: 1
                            maximum: 255
                            description: "The lowest counts. Above 110, a route of OSPF wins."
                          forwarding-address:
                            type: "boolean"
                            description: "Its one gateway on an OSPF LAN is its forwarding address."
                          blackhole: {"type":"boolean","description":"Install it as a route that drops."}
                          advertise: {"type":"boolean","description":"Advertise it as an external."}
                          metric:
                            type: "integer"
                            format: "int64"
                            minimum: 0
                            maximum: 16777214
                            description: "The external metric."
                          metric-type:
                            type: "integer"
                            format: "int64"
                            minimum: 1
                            maximum: 2
                            description: "Type 1 adds the cost of the path to the metric; type 2 does not."
                          tag:
                            type: "integer"
                            format: "int64"
                            minimum: 0
                            maximum: 4294967295
                            description: "The external route tag."
                        required: ["prefix"]
                      description: "Routes to install, to advertise, or both."
                      nullable: true
                    redistribute:
                      type: "object"
                      properties:
                        connected:
                          type: "object"
                          properties:
                            filter:
                              x-kubernetes-preserve-unknown-fields: true
                              description: "A list of rules, or the name of one under `filters`."
                            metric:
                              type: "integer"
                              format: "int64"
                              minimum: 0
                              maximum: 16777214
                              description: "The external metric."
                            metric-type:
                              type: "integer"
                              format: "int64"
                              minimum: 1
                              maximum: 2
                              description: "Type 1 adds the cost of the path to the metric; type 2 does not."
                            tag:
                              type: "integer"
                              format: "int64"
                              minimum: 0
                              maximum: 4294967295
                              description: "The external route tag."
                            ospf-links: {"type":"boolean","description":"Also those that an area has."}
                          description: "The subnets of the host's links."
                          nullable: true
                        kernel:
                          type: "object"
                          properties:
                            filter:
                              x-kubernetes-preserve-unknown-fields: true
                              description: "A list of rules, or the name of one under `filters`."
                            metric:
                              type: "integer"
                              format: "int64"
                              minimum: 0
                              maximum: 16777214
                              description: "The external metric."
                            metric-type:
                              type: "integer"
                              format: "int64"
                              minimum: 1
                              maximum: 2
                              description: "Type 1 adds the cost of the path to the metric; type 2 does not."
                            tag:
                              type: "integer"
                              format: "int64"
                              minimum: 0
                              maximum: 4294967295
                              description: "The external route tag."
                            forwarding-address:
                              type: "boolean"
                              description: "A route's gateway on an OSPF LAN is its forwarding address."
                          description: "Other programs' routes."
                          nullable: true
                        static:
                          type: "object"
                          properties:
                            filter:
                              x-kubernetes-preserve-unknown-fields: true
                              description: "A list of rules, or the name of one under `filters`."
                            metric:
                              type: "integer"
                              format: "int64"
                              minimum: 0
                              maximum: 16777214
                              description: "The external metric."
                            metric-type:
                              type: "integer"
                              format: "int64"
                              minimum: 1
                              maximum: 2
                              description: "Type 1 adds the cost of the path to the metric; type 2 does not."
                            tag:
                              type: "integer"
                              format: "int64"
                              minimum: 0
                              maximum: 4294967295
                              description: "The external route tag."
                          nullable: true
                          description: "Defaults and a filter for `static-routes`."
                        summaries:
                          type: "array"
                          items:
                            type: "object"
                            properties:
                              prefix: {"type":"string"}
                              advertise: {"type":"boolean","description":"False hides what lies in it."}
                              discard: {"type":"boolean","description":"Install a route that drops the rest of it."}
                              metric: {"type":"integer","format":"int64","minimum":0,"maximum":16777214,"description":"The metric."}
                              metric-type:
                                type: "integer"
                                format: "int64"
                                minimum: 1
                                maximum: 2
                                description: "The type of an external metric."
                              tag:
                                type: "integer"
                                format: "int64"
                                minimum: 0
                                maximum: 4294967295
                                description: "The external route tag."
                            required: ["prefix"]
                          description: "Prefixes that are advertised in place of this router's externals inside them."
                          nullable: true
                        announced:
                          type: "object"
                          properties:
                            filter:
                              x-kubernetes-preserve-unknown-fields: true
                              description: "A list of rules, or the name of one under `filters`."
                          description: "What may be announced at run time."
                          nullable: true
                      description: "What to advertise as externals."
                      nullable: true
                    default-route:
                      type: "object"
                      properties:
                        always: {"type":"boolean","description":"Even if the router has none of its own."}
                        forwarding-address: {"type":"boolean","description":"Its gateway on an OSPF LAN is its forwarding address."}
                        protocols:
                          type: "array"
                          items: {"type":"string","enum":["ospfv2","ospfv3","ospfv3-ipv4"]}
                          description: "The protocols that advertise it. All by default."
                        metric:
                          type: "integer"
                          format: "int64"
                          minimum: 0
                          maximum: 16777214
                          description: "The external metric."
                        metric-type:
                          type: "integer"
                          format: "int64"
                          minimum: 1
                          maximum: 2
                          description: "Type 1 adds the cost of the path to the metric; type 2 does not."
                        tag:
                          type: "integer"
                          format: "int64"
                          minimum: 0
                          maximum: 4294967295
                          description: "The external route tag."
                      description: "Advertise a default route."
                      nullable: true
                    stub-router:
                      type: "object"
                      properties:
                        on-start: {"x-kubernetes-int-or-string":true,"description":"For this long after the start."}
                        always: {"type":"boolean","description":"At all times."}
                      description: "Ask not to be used for transit (RFC 6987)."
                      nullable: true
                    database:
                      type: "object"
                      properties:
                        max-lsas: {"x-kubernetes-int-or-string":true,"description":"LSAs of all types and areas."}
                        max-externals:
                          x-kubernetes-int-or-string: true
                          description: "External LSAs other than defaults (RFC 1765). The same on every router."
                        max-mebibytes: {"x-kubernetes-int-or-string":true,"description":"The size of all LSAs, as on the wire."}
                        exit-overflow:
                          x-kubernetes-int-or-string: true
                          description: "Seconds until the router tries its own externals again."
                      description: "Limits of the link-state database."
                      nullable: true
                    history:
                      type: "object"
                      properties:
                        max-mebibytes:
                          x-kubernetes-int-or-string: true
                          description: "In memory, and again in the store. 0 keeps no history."
                        max-age: {"x-kubernetes-int-or-string":true,"description":"Seconds, or a length such as 7d."}
                      description: "How much of its past the router keeps, for `pawl show events`."
                      nullable: true
                    graceful-restart:
                      type: "object"
                      properties:
                        helper: {"type":"boolean","description":"Keep routing through a neighbor that restarts."}
                        on-stop:
                          type: "boolean"
                          description: "On SIGTERM, ask the neighbors to keep routing through this router."
                        after-crash:
                          type: "boolean"
                          description: "Also after a crash from which it is too late to resume. It follows `on-stop` by default."
                        period: {"x-kubernetes-int-or-string":true,"description":"For how long."}
                      description: "RFC 3623."
                      nullable: true
                    rfc1583-compatibility: {"type":"boolean","description":"Choose among exits from the AS by cost alone."}
                  required: ["areas"]
                  description: "The keys of a router file. Under a nodeSelector, the router's ID, its name and its interfaces are the node's."
            status:
              type: "object"
              properties:
                nodes: {"type":"integer","description":"How many nodes its routers are on."}
                readyNodes: {"type":"integer","description":"How many of those have a router that is ready."}
                fullNeighbors: {"type":"integer","description":"Of all its routers together."}
                routers:
                  type: "array"
                  items:
                    type: "object"
                    required: ["name"]
                    properties:
                      name: {"type":"string"}
                      nodes: {"type":"array","items":{"type":"string"}}
                      ready: {"type":"boolean"}
                      fullNeighbors: {"type":"integer"}
                      services: {"type":"integer","description":"How many Services it announces."}
                      reason: {"type":"string"}
                      message: {"type":"string"}
                conditions:
                  type: "array"
                  items:
                    type: "object"
                    required: ["type","status","reason","message","lastTransitionTime"]
                    properties:
                      type: {"type":"string"}
                      status: {"type":"string","enum":["True","False","Unknown"]}
                      reason: {"type":"string"}
                      message: {"type":"string"}
                      observedGeneration: {"type":"integer","format":"int64"}
                      lastTransitionTime: {"type":"string","format":"date-time"}
                  x-kubernetes-list-type: "map"
                  x-kubernetes-list-map-keys: ["type"]
