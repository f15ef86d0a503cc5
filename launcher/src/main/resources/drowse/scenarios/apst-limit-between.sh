#!/bin/sh
# A latency limit between two states' exit latencies keeps the drive out of the deeper one.
# append: nvme_core.default_ps_max_latency_us=5500
drowse expect apst-table is PS0:PS3:100ms,PS1:PS3:100ms,PS2:PS3:100ms

drowse ctl advance 1h
drowse expect power-state is 3
drowse expect entries PS4 is 0
