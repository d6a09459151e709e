# Makes the CustomResourceDefinition of OspfRouter from schema/pawl.schema.json. k8s/generate runs it.

# Kubernetes wants one type for each field, and no references. Defaults are left to Pawl, and so is whatever cannot be said here.
def structural($definitions):
  def nested: structural($definitions);
  (with_entries(select(.key == "description"))) as $description
  | ([.type] | flatten - [null]) as $types
  | if .["$ref"] then (.["$ref"] | split("/")[2:]) as $path | $definitions | getpath($path) | nested
    elif .allOf then .allOf[0] | nested
    elif .anyOf or (.enum and (.enum | map(type) | unique) != ["string"]) or $types[:2] == ["boolean", "object"]
      or $types == ["string", "array"]
    then {"x-kubernetes-preserve-unknown-fields": true}
    elif .enum then {type: "string", enum}
    elif $types == ["integer", "string"] then {"x-kubernetes-int-or-string": true}
    elif $types[0] == "string" then {type: "string"}
    elif $types[0] == "array" then {type: "array", items: (.items | nested)}
    elif $types[0] == "object" and .properties then
      # Anybody may read an OspfRouter, so its secrets can only be entries of the Secret.
      (.properties | with_entries(select(.key | test("^(secret|password)(-hex|-env)?$") | not))) as $properties
      | {type: "object", properties: ($properties | map_values(nested))}
      + with_entries(select(.key == "required"))
    elif $types[0] == "object" then {type: "object", additionalProperties: (.additionalProperties | nested)}
    elif $types == ["integer"] then {type: "integer", format: "int64"} + with_entries(select(.key == "minimum" or .key == "maximum"))
    else {type: $types[0]}
    end
  | . + $description + (if $types | index("null") then {nullable: true} else {} end);

def yaml($indent):
  to_entries[]
  | if (.value | type) == "object" and (.value | tojson | length) + ($indent + .key | length) > 130
    then "\($indent)\(.key):", (.value | yaml($indent + "  "))
    elif (.value | type) == "array" and (.value[0] | type) == "object"
    then "\($indent)\(.key):", (.value[] | [yaml($indent + "    ")] | .[0] |= $indent + "  - " + ltrimstr($indent + "    ") | .[])
    else "\($indent)\(.key): \(.value | tojson)"
    end;

def text: {type: "string"};
def count($description): {type: "integer", description: $description};
def list($item): {type: "array", items: $item};
def record($required; $properties): {type: "object", required: $required, properties: $properties};
def condition($type; $field): ".status.conditions[?(@.type==\"\($type)\")].\($field)";

def selector: {
  description: "With it, each node that it matches gets a router of its own; {} matches all. Without it, there is one router.",
  type: "object",
  properties: {
    matchLabels: {type: "object", additionalProperties: text},
    matchExpressions: list(record(["key", "operator"]; {
      key: text, operator: {type: "string", enum: ["In", "NotIn", "Exists", "DoesNotExist"]}, values: list(text)
    }))
  }
};

def status: {
  type: "object",
  properties: {
    nodes: count("How many nodes its routers are on."),
    readyNodes: count("How many of those have a router that is ready."),
    fullNeighbors: count("Of all its routers together."),
    routers: list(record(["name"]; {
      name: text, nodes: list(text), ready: {type: "boolean"}, fullNeighbors: {type: "integer"},
      services: count("How many Services it announces."), reason: text, message: text
    })),
    conditions: (list(record(["type", "status", "reason", "message", "lastTransitionTime"]; {
      type: text, status: {type: "string", enum: ["True", "False", "Unknown"]}, reason: text, message: text,
      observedGeneration: {type: "integer", format: "int64"}, lastTransitionTime: {type: "string", format: "date-time"}
    })) + {"x-kubernetes-list-type": "map", "x-kubernetes-list-map-keys": ["type"]})
  }
};

.definitions as $definitions
| ($definitions.router | structural($definitions)
  | .required = ["areas"]
  | .description = "The keys of a router file. Under a nodeSelector, the router's ID, its name and its interfaces are the node's."
  | .properties.name.description = "By default the node's name, or else the OspfRouter's.") as $router
| "# Made from schema/pawl.schema.json by k8s/generate.",
  ({
    apiVersion: "apiextensions.k8s.io/v1",
    kind: "CustomResourceDefinition",
    metadata: {name: "ospfrouters.routing.pawl"},
    spec: {
      group: "routing.pawl",
      scope: "Cluster",
      names: {kind: "OspfRouter", plural: "ospfrouters", singular: "ospfrouter", categories: ["pawl"]},
      versions: [{
        name: "v1alpha1",
        served: true,
        storage: true,
        subresources: {status: {}},
        additionalPrinterColumns: [
          {name: "Nodes", type: "integer", jsonPath: ".status.nodes"},
          {name: "Full", type: "integer", jsonPath: ".status.fullNeighbors"},
          {name: "Ready", type: "string", jsonPath: condition("Ready"; "status")},
          {name: "Reason", type: "string", jsonPath: condition("Ready"; "reason")},
          {name: "Message", type: "string", priority: 1, jsonPath: condition("Ready"; "message")},
          {name: "Age", type: "date", jsonPath: ".metadata.creationTimestamp"}
        ],
        schema: {openAPIV3Schema: (
          {description: "One OSPF router, or one for each node that a selector matches."}
          + record(["spec"]; {spec: record(["router"]; {nodeSelector: selector, router: $router}), status: status})
        )}
      }]
    }
  } | yaml(""))
