#!/bin/sh
# Each drive that Linux knows to fail in its deepest state, or with APST, is kept from that.
set -e

# Has the kernel find one with this PCI ID and model.
become() {
  name="$1 $2"
  drowse ctl set pci-id "$1"
  drowse ctl set model "$2"
  drowse rescan
}

has_table() {
  drowse check "the APST table of $name" "$(drowse ctl get apst-table)" is "$1"
}

light=PS0:PS3:100ms,PS1:PS3:100ms,PS2:PS3:100ms
while read -r id model; do
  become "$id" "$model"
  has_table $light
done <<END
8086:f1a5 Intel 600p
126f:1001 Silicon Motion
126f:2262 Silicon Motion SM2262
15b7:5009 WD SN550
1cc1:8201 ADATA SX8200PNP
2646:2262 Kingston KC2000
2646:2263 Kingston A2000
1e49:0021 ZHITAI TiPro5000
1e49:0041 ZHITAI TiPro7000
025e:f1ac Solidigm P44 Pro
144d:a808 Samsung Portable SSD X5
END

# The X5 also needs 2 s after it is disabled. The quirk outlasts that reset, and a new limit.
drowse mark reset
drowse reset controller
drowse check "microseconds for the X5's reset" "$(drowse ctl get time --since reset)" at-least 2000000
echo any >/sys/class/nvme/nvme0/power/pm_qos_latency_tolerance_us
has_table $light

# These two are known by their vendor and their whole model name.
become 1179:010f "THNSF5256GPUK TOSHIBA"
has_table none
become 1e0f:0007 KCD6XVUL6T40
has_table none
drowse expect apst is off
echo 1 >/sys/module/nvme_core/parameters/force_apst
drowse rebind
name="$name under force_apst"
has_table $light,PS3:PS4:2000ms
echo 0 >/sys/module/nvme_core/parameters/force_apst

# Their near relatives get no quirk.
while read -r id model; do
  become "$id" "$model"
  has_table $light,PS3:PS4:2000ms
done <<END
144d:a808 Samsung SSD 970 EVO Plus
1e0f:0007 KCD6XVUL6T40 2
d05e:0001 KCD6XVUL6T40
END
