interface "eth1" { type ptp; cost (5 * 4); hello HELLO; retransmit 2; };
interface "eth2" { hello HELLO; retransmit 2; };
interface "lo" { stub; };
