#!/bin/sh
# hwmon does not offer the thresholds that a drive is known to mishandle.
# profile: sensors.toml
set -e

# Has the kernel find one with this PCI ID.
become() {
  name="$1 $2"
  drowse ctl set pci-id "$1"
  drowse rescan
}

has_thresholds() {
  drowse check "the thresholds of $name, with their modes" \
    "$(cd /sys/class/nvme/nvme0/hwmon* && stat -c %n:%a temp[12]_m* | xargs)" is "$1"
}

become 8086:f1a5 "Intel 600p"
has_thresholds "temp1_max:444 temp1_min:444 temp2_max:444 temp2_min:444"
become 2646:5013 "Kingston KC3000"
has_thresholds "temp1_max:644 temp1_min:644"
become 1fa0:2283 "Wodposit WPBSNM8"
has_thresholds "temp1_max:644 temp1_min:644"
become 2646:2263 "Kingston A2000"
has_thresholds "temp1_max:644 temp1_min:644 temp2_max:644 temp2_min:644"
