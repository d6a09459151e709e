# Prometheus alert rules for Pawl. `promtool test rules monitoring/alerts.test.yaml` tests them.
# The rules on processes expect the name of the scrape job to start with "pawl".
groups:
  - name: pawl-security
    rules:
      - alert: PawlReplayedPackets
        # A link that reorders or repeats packets gives a few.
        expr: sum by (router, interface) (increase(pawl_packets_received_total{verdict=~"replayed|downgrade"}[5m])) > 10
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.router }} refuses replayed packets on {{ $labels.interface }}."
          description: They did no harm. The log names the source; find out who repeats packets on that link.
      - alert: PawlAuthenticationFailures
        expr: >-
          sum by (router, interface, verdict)
          (rate(pawl_packets_received_total{verdict=~"bad-digest|bad-password|unknown-key|key-not-valid|auth-type-mismatch"}[2m])) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.router }} drops packets on {{ $labels.interface }} as {{ $labels.verdict }}."
          description: A neighbor has another key, or somebody forges packets. `pawl show interfaces` gives a hint.
      - alert: PawlNeighborLockedOut
        expr: sum by (router, interface) (pawl_neighbors_locked_out) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "A neighbor of {{ $labels.router }} on {{ $labels.interface }} is locked out."
          description: Its numbers are below its replay marks. If it lost its boot count, change the key or run `pawl clear replay`.
      - alert: PawlKeyExpiresSoon
        expr: min by (router, chain) (pawl_key_expiry_seconds) < 14 * 86400 > 0
        labels: {severity: warning}
        annotations:
          summary: "The last key of chain {{ $labels.chain }} on {{ $labels.router }} expires within 14 days."
          description: "`pawl keys rotate` prints its successor."
      - alert: PawlCertificateExpiresSoon
        expr: pawl_certificate_expiry_seconds < 14 * 86400
        labels: {severity: warning}
        annotations:
          summary: "The certificate of silo {{ $labels.instance }} expires within 14 days."
          description: Renew the cluster's certificates as docs/certificates.md says.

  - name: pawl-routing
    rules:
      - alert: PawlAlarm
        # The kinds that are left out have rules of their own, but for those that an operator has asked for.
        expr: >-
          sum by (router, kind)
          (pawl_alarms{kind!~"key-expiring|failover-unavailable|neighbor-locked-out|route-hidden|route-displaced|history-not-stored",
          kind!~"drained|weaker-mode-accepted|.*-pending"})
          > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Pawl has raised the alarm {{ $labels.kind }}."
          description: "`pawl show alarms` says more, and docs/alarms.md has the remedy."
      - alert: PawlRouteConflict
        expr: sum by (router, kind) (pawl_alarms{kind=~"route-hidden|route-displaced"}) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.router }} and another program have a route to the same prefix."
          description: "`pawl show routes` says which one the kernel takes, and how to change that."
      - alert: PawlWeakerModeAccepted
        # It is a step of every change of mode, so only one that was left unfinished is worth a word.
        expr: sum by (router) (pawl_alarms{kind="weaker-mode-accepted"}) > 0
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.router }} still accepts a weaker authentication mode than it sends."
          description: "`pawl show alarms` names the neighbors that need it. Remove it from `also-accept` once there are none."
      - alert: PawlHistoryNotStored
        expr: sum by (router) (pawl_alarms{kind="history-not-stored"}) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The history of {{ $labels.router }} is not being stored."
          description: "`pawl show alarms` says why. Routing goes on."
      - alert: PawlBfdDown
        # A session exists only while OSPF hears the neighbor, so this is a neighbor that BFD does not watch.
        expr: sum by (router, interface) (pawl_bfd_sessions{state=~"down|init"}) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "A BFD session of {{ $labels.router }} on {{ $labels.interface }} does not come up."
          description: "`pawl show bfd` says why. A silent failure of that link would last for the dead interval."
      - alert: PawlBfdFlapping
        expr: sum by (router, interface) (increase(pawl_bfd_failures_total[15m])) > 3
        labels: {severity: warning}
        annotations:
          summary: "BFD keeps ending adjacencies of {{ $labels.router }} on {{ $labels.interface }}."
          description: The link loses packets, or one end is too busy for these timers.
      - alert: PawlAdjacencyLost
        expr: >-
          sum by (router, interface) (pawl_neighbors{state="full"})
          < max_over_time((sum by (router, interface) (pawl_neighbors{state="full"}))[30m:1m])
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.router }} has lost an adjacency on {{ $labels.interface }}."
          description: It has fewer than within the last 30 minutes. The log gives the cause.
      - alert: PawlAdjacencyStuck
        expr: sum by (router, interface) (pawl_neighbors{state=~"init|exstart|exchange|loading"}) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "A neighbor of {{ $labels.router }} on {{ $labels.interface }} does not reach Full."
          description: "`pawl show neighbors` gives a hint. The usual causes are the MTU and a link that works one way only."
      - alert: PawlAdjacencyFlapping
        expr: sum by (router, interface) (increase(pawl_neighbor_changes_total{state="down"}[15m])) > 3
        labels: {severity: warning}
        annotations:
          summary: "Neighbors of {{ $labels.router }} on {{ $labels.interface }} keep going down."
          description: Look for loss on the link, and at the dead interval.
      - alert: PawlInterfaceDown
        expr: max by (router, interface) (pawl_interface_up) == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.interface }} of {{ $labels.router }} is down."
          description: "`pawl show interfaces` says why."
      - alert: PawlSlowCalculation
        expr: histogram_quantile(0.9, sum by (router, le) (rate(pawl_spf_duration_seconds_bucket[10m]))) > 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.router }} takes over a second to calculate its routes."
          description: Give its silo more processor time, or split the area.

  - name: pawl-cluster
    rules:
      - alert: PawlProcessDown
        expr: up{job=~"pawl.*"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot be scraped."
          description: If it is an edge, the adjacencies of its host are down.
      - alert: PawlCannotFailOver
        # A silo that has always been alone raises no alarm. To be told of that too, use `pawl_cluster_failover_ready == 0`.
        expr: pawl_alarms{kind="failover-unavailable"} > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "If silo {{ $labels.instance }} died, no other could take over."
          description: Routing still works. `pawl show alarms` names the obstacle. Restart no silo until it is gone.
      - alert: PawlEdgeWithoutSilo
        expr: pawl_edge_silos == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "The edge {{ $labels.instance }} reaches no silo."
          description: Its adjacencies end when its lease does. Its log says why each silo refused or did not answer.
      - alert: PawlEdgeSheddingPackets
        expr: sum by (edge, instance) (rate(pawl_edge_packets_total{outcome="shed"}[2m])) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The edge {{ $labels.edge }} has no room for the packets that it receives."
          description: Somebody floods a link, or the silos are too slow.
      - alert: PawlRepeatedFailovers
        # One failure or one rolling upgrade moves many grains, but is over within minutes.
        expr: sum by (job) (increase(pawl_failovers_total[10m])) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: Grains have kept moving between silos for half an hour.
          description: Silos die, lose sight of each other, or are scaled up and down too eagerly.
