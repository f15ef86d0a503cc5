#!/bin/sh
# SanDisk A400: idles hot when its latencies pass the kernel's limit. A higher limit cures it.
# profile: sandisk-a400.toml
# append: nvme_core.default_ps_max_latency_us=5500
set -e
idle() {
  drowse mark idle
  drowse ctl advance 10min
}

drowse expect apst-table is none
idle
drowse expect average-power over 500mW --since idle
drowse expect temperature at-least 29C

echo 100000 >/sys/class/nvme/nvme0/power/pm_qos_latency_tolerance_us
idle
drowse expect average-power under 50mW --since idle
drowse expect temperature under 27C
