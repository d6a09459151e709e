rule_files: [alerts.yaml]
evaluation_interval: 1m
tests:
  - name: Replays alert in numbers, and a stray one does not
    interval: 1m
    input_series:
      - {series: 'pawl_packets_received_total{router="core", interface="eth0", verdict="replayed"}', values: '0x5 60x10'}
      - {series: 'pawl_packets_received_total{router="core", interface="eth1", verdict="replayed"}', values: '0x5 1x10'}
    alert_rule_test:
      - {alertname: PawlReplayedPackets, eval_time: 4m, exp_alerts: []}
      - alertname: PawlReplayedPackets
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: warning, router: core, interface: eth0}
            exp_annotations:
              summary: "core refuses replayed packets on eth0."
              description: "They did no harm. The log names the source; find out who repeats packets on that link."

  - name: Bad digests alert when they last, and good packets never
    interval: 1m
    input_series:
      - {series: 'pawl_packets_received_total{router="core", interface="eth0", verdict="bad-digest"}', values: '0+6x10'}
      - {series: 'pawl_packets_received_total{router="core", interface="eth0", verdict="ok"}', values: '0+6x10'}
    alert_rule_test:
      - {alertname: PawlAuthenticationFailures, eval_time: 4m, exp_alerts: []}
      - alertname: PawlAuthenticationFailures
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: warning, router: core, interface: eth0, verdict: bad-digest}
            exp_annotations:
              summary: "core drops packets on eth0 as bad-digest."
              description: "A neighbor has another key, or somebody forges packets. `pawl show interfaces` gives a hint."

  - name: A locked-out neighbor alerts
    interval: 1m
    input_series:
      - {series: 'pawl_neighbors_locked_out{router="core", interface="eth0"}', values: '1x5'}
      - {series: 'pawl_neighbors_locked_out{router="core", interface="eth1"}', values: '0x5'}
    alert_rule_test:
      - {alertname: PawlNeighborLockedOut, eval_time: 1m, exp_alerts: []}
      - alertname: PawlNeighborLockedOut
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, router: core, interface: eth0}
            exp_annotations:
              summary: "A neighbor of core on eth0 is locked out."
              description: "Its numbers are below its replay marks. If it lost its boot count, change the key or run `pawl clear replay`."

  - name: A key alerts two weeks ahead, and an expired one is left to its alarm
    interval: 1m
    input_series:
      - {series: 'pawl_key_expiry_seconds{router="core", chain="backbone"}', values: '1209720-60x5'}
      - {series: 'pawl_key_expiry_seconds{router="core", chain="old"}', values: '-60-60x5'}
    alert_rule_test:
      - {alertname: PawlKeyExpiresSoon, eval_time: 1m, exp_alerts: []}
      - alertname: PawlKeyExpiresSoon
        eval_time: 4m
        exp_alerts:
          - exp_labels: {severity: warning, router: core, chain: backbone}
            exp_annotations:
              summary: "The last key of chain backbone on core expires within 14 days."
              description: "`pawl keys rotate` prints its successor."

  - name: A certificate alerts two weeks ahead
    interval: 1m
    input_series:
      - {series: 'pawl_certificate_expiry_seconds{instance="silo-1"}', values: '1209720-60x5'}
    alert_rule_test:
      - {alertname: PawlCertificateExpiresSoon, eval_time: 1m, exp_alerts: []}
      - alertname: PawlCertificateExpiresSoon
        eval_time: 4m
        exp_alerts:
          - exp_labels: {severity: warning, instance: silo-1}
            exp_annotations:
              summary: "The certificate of silo silo-1 expires within 14 days."
              description: "Renew the cluster's certificates as docs/certificates.md says."

  - name: An alarm alerts, unless the router was drained
    interval: 1m
    input_series:
      - {series: 'pawl_alarms{router="core", kind="store-rolled-back"}', values: '1x5'}
      - {series: 'pawl_alarms{router="core", kind="drained"}', values: '1x5'}
      - {series: 'pawl_alarms{kind="no-send-key"}', values: '0x5'}
    alert_rule_test:
      - {alertname: PawlAlarm, eval_time: 0m, exp_alerts: []}
      - alertname: PawlAlarm
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical, router: core, kind: store-rolled-back}
            exp_annotations:
              summary: "Pawl has raised the alarm store-rolled-back."
              description: "`pawl show alarms` says more, and docs/alarms.md has the remedy."

  - name: A route conflict alerts when it lasts, under its own rule
    interval: 1m
    input_series:
      - {series: 'pawl_alarms{router="a", kind="route-hidden"}', values: '1x20'}
    alert_rule_test:
      - {alertname: PawlAlarm, eval_time: 10m, exp_alerts: []}
      - {alertname: PawlRouteConflict, eval_time: 4m, exp_alerts: []}
      - alertname: PawlRouteConflict
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, router: a, kind: route-hidden}
            exp_annotations:
              summary: "a and another program have a route to the same prefix."
              description: "`pawl show routes` says which one the kernel takes, and how to change that."

  - name: A weaker mode alerts only when its change is left unfinished
    interval: 1m
    input_series:
      - {series: 'pawl_alarms{router="a", kind="weaker-mode-accepted"}', values: '1x70'}
    alert_rule_test:
      - {alertname: PawlAlarm, eval_time: 65m, exp_alerts: []}
      - {alertname: PawlWeakerModeAccepted, eval_time: 55m, exp_alerts: []}
      - alertname: PawlWeakerModeAccepted
        eval_time: 65m
        exp_alerts:
          - exp_labels: {severity: warning, router: a}
            exp_annotations:
              summary: "a still accepts a weaker authentication mode than it sends."
              description: "`pawl show alarms` names the neighbors that need it. Remove it from `also-accept` once there are none."

  - name: A history that is not stored is only a warning
    interval: 1m
    input_series:
      - {series: 'pawl_alarms{router="a", kind="history-not-stored"}', values: '1x20'}
    alert_rule_test:
      - {alertname: PawlAlarm, eval_time: 10m, exp_alerts: []}
      - alertname: PawlHistoryNotStored
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, router: a}
            exp_annotations:
              summary: "The history of a is not being stored."
              description: "`pawl show alarms` says why. Routing goes on."

  - name: A BFD session alerts when it stays down or keeps falling
    interval: 1m
    input_series:
      - {series: 'pawl_bfd_sessions{router="a", interface="eth0", state="down"}', values: '1x20'}
      - {series: 'pawl_bfd_sessions{router="a", interface="eth1", state="up"}', values: '1x20'}
      - {series: 'pawl_bfd_failures_total{router="a", interface="eth0"}', values: '0 1x20'}
      - {series: 'pawl_bfd_failures_total{router="a", interface="eth2"}', values: '0+1x20'}
    alert_rule_test:
      - {alertname: PawlBfdDown, eval_time: 4m, exp_alerts: []}
      - alertname: PawlBfdDown
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, router: a, interface: eth0}
            exp_annotations:
              summary: "A BFD session of a on eth0 does not come up."
              description: "`pawl show bfd` says why. A silent failure of that link would last for the dead interval."
      - alertname: PawlBfdFlapping
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, router: a, interface: eth2}
            exp_annotations:
              summary: "BFD keeps ending adjacencies of a on eth2."
              description: The link loses packets, or one end is too busy for these timers.

  - name: A lost adjacency alerts, and one that moves to another silo does not
    interval: 1m
    input_series:
      - {series: 'pawl_neighbors{router="core", interface="eth0", state="full", instance="silo-1"}', values: '2x4 1x10'}
      - {series: 'pawl_neighbors{router="core", interface="eth1", state="full", instance="silo-1"}', values: '1x4 stale'}
      - {series: 'pawl_neighbors{router="core", interface="eth1", state="full", instance="silo-2"}', values: '_x5 1x10'}
    alert_rule_test:
      - {alertname: PawlAdjacencyLost, eval_time: 4m, exp_alerts: []}
      - alertname: PawlAdjacencyLost
        eval_time: 9m
        exp_alerts:
          - exp_labels: {severity: warning, router: core, interface: eth0}
            exp_annotations:
              summary: "core has lost an adjacency on eth0."
              description: "It has fewer than within the last 30 minutes. The log gives the cause."

  - name: A neighbor that stays in ExStart alerts, and one in 2-Way does not
    interval: 1m
    input_series:
      - {series: 'pawl_neighbors{router="core", interface="eth0", state="exstart"}', values: '1x10'}
      - {series: 'pawl_neighbors{router="core", interface="eth1", state="two-way"}', values: '1x10'}
    alert_rule_test:
      - {alertname: PawlAdjacencyStuck, eval_time: 4m, exp_alerts: []}
      - alertname: PawlAdjacencyStuck
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: warning, router: core, interface: eth0}
            exp_annotations:
              summary: "A neighbor of core on eth0 does not reach Full."
              description: "`pawl show neighbors` gives a hint. The usual causes are the MTU and a link that works one way only."

  - name: A neighbor that keeps going down alerts, and one that went down once does not
    interval: 1m
    input_series:
      - {series: 'pawl_neighbor_changes_total{router="core", interface="eth0", state="down"}', values: '0x15 1+1x10'}
      - {series: 'pawl_neighbor_changes_total{router="core", interface="eth1", state="down"}', values: '0x15 1x10'}
    alert_rule_test:
      - {alertname: PawlAdjacencyFlapping, eval_time: 16m, exp_alerts: []}
      - alertname: PawlAdjacencyFlapping
        eval_time: 22m
        exp_alerts:
          - exp_labels: {severity: warning, router: core, interface: eth0}
            exp_annotations:
              summary: "Neighbors of core on eth0 keep going down."
              description: "Look for loss on the link, and at the dead interval."

  - name: An interface that stays down alerts
    interval: 1m
    input_series:
      - {series: 'pawl_interface_up{router="core", interface="eth0"}', values: '0x10'}
      - {series: 'pawl_interface_up{router="core", interface="eth1"}', values: '1x10'}
    alert_rule_test:
      - {alertname: PawlInterfaceDown, eval_time: 4m, exp_alerts: []}
      - alertname: PawlInterfaceDown
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: warning, router: core, interface: eth0}
            exp_annotations:
              summary: "eth0 of core is down."
              description: "`pawl show interfaces` says why."

  - name: Calculations of over a second alert, and quick ones do not
    interval: 1m
    input_series:
      - {series: 'pawl_spf_duration_seconds_bucket{router="core", le="1"}', values: '0x20'}
      - {series: 'pawl_spf_duration_seconds_bucket{router="core", le="3"}', values: '0+1x20'}
      - {series: 'pawl_spf_duration_seconds_bucket{router="core", le="+Inf"}', values: '0+1x20'}
      - {series: 'pawl_spf_duration_seconds_bucket{router="rim", le="1"}', values: '0+1x20'}
      - {series: 'pawl_spf_duration_seconds_bucket{router="rim", le="3"}', values: '0+1x20'}
      - {series: 'pawl_spf_duration_seconds_bucket{router="rim", le="+Inf"}', values: '0+1x20'}
    alert_rule_test:
      - {alertname: PawlSlowCalculation, eval_time: 5m, exp_alerts: []}
      - alertname: PawlSlowCalculation
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, router: core}
            exp_annotations:
              summary: "core takes over a second to calculate its routes."
              description: "Give its silo more processor time, or split the area."

  - name: A process that is down alerts, if it is Pawl's
    interval: 1m
    input_series:
      - {series: 'up{job="pawl", instance="edge-1"}', values: '0x5'}
      - {series: 'up{job="other", instance="web-1"}', values: '0x5'}
    alert_rule_test:
      - {alertname: PawlProcessDown, eval_time: 1m, exp_alerts: []}
      - alertname: PawlProcessDown
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, job: pawl, instance: edge-1}
            exp_annotations:
              summary: "edge-1 cannot be scraped."
              description: "If it is an edge, the adjacencies of its host are down."

  - name: A silo that cannot fail over alerts once, under its own rule
    interval: 1m
    input_series:
      - {series: 'pawl_alarms{instance="silo-1", kind="failover-unavailable"}', values: '0 0 1x5'}
      - {series: 'pawl_alarms{instance="silo-2", kind="failover-unavailable"}', values: '0x7'}
    alert_rule_test:
      - {alertname: PawlCannotFailOver, eval_time: 2m, exp_alerts: []}
      - {alertname: PawlAlarm, eval_time: 5m, exp_alerts: []}
      - alertname: PawlCannotFailOver
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, instance: silo-1, kind: failover-unavailable}
            exp_annotations:
              summary: "If silo silo-1 died, no other could take over."
              description: "Routing still works. `pawl show alarms` names the obstacle. Restart no silo until it is gone."

  - name: An edge alerts when its last silo is gone
    interval: 1m
    input_series:
      - {series: 'pawl_edge_silos{instance="edge-1"}', values: '3 2 1 0 0 0'}
    alert_rule_test:
      - {alertname: PawlEdgeWithoutSilo, eval_time: 2m, exp_alerts: []}
      - alertname: PawlEdgeWithoutSilo
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, instance: edge-1}
            exp_annotations:
              summary: "The edge edge-1 reaches no silo."
              description: "Its adjacencies end when its lease does. Its log says why each silo refused or did not answer."

  - name: An edge that keeps shedding packets alerts
    interval: 1m
    input_series:
      - {series: 'pawl_edge_packets_total{instance="edge-1", edge="a", outcome="shed"}', values: '0+100x10'}
      - {series: 'pawl_edge_packets_total{instance="edge-2", edge="b", outcome="received"}', values: '0+100x10'}
    alert_rule_test:
      - {alertname: PawlEdgeSheddingPackets, eval_time: 4m, exp_alerts: []}
      - alertname: PawlEdgeSheddingPackets
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: warning, instance: edge-1, edge: a}
            exp_annotations:
              summary: "The edge a has no room for the packets that it receives."
              description: "Somebody floods a link, or the silos are too slow."

  - name: Failovers alert when they go on, and one large one does not
    interval: 1m
    input_series:
      - {series: 'pawl_failovers_total{job="pawl-a", grain="interface"}', values: '0+1x40'}
      - {series: 'pawl_failovers_total{job="pawl-b", grain="interface"}', values: '0 500x40'}
    alert_rule_test:
      - {alertname: PawlRepeatedFailovers, eval_time: 20m, exp_alerts: []}
      - alertname: PawlRepeatedFailovers
        eval_time: 35m
        exp_alerts:
          - exp_labels: {severity: warning, job: pawl-a}
            exp_annotations:
              summary: "Grains have kept moving between silos for half an hour."
              description: "Silos die, lose sight of each other, or are scaled up and down too eagerly."
