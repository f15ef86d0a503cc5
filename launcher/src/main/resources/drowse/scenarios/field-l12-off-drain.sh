#!/bin/sh
# Many laptops: the battery drains in s2idle, as firmware leaves L1.2 off. A policy turns it on.
# platform: laptop,aspm=l1
set -e
night() {
  drowse mark evening
  # Each suspend lasts a second, so the rest of the night passes as plain idleness.
  drowse suspend s2idle 1
  drowse expect time-in "$1" at-least 1s --since evening
  drowse ctl advance 8h
}

night L1
drowse expect energy over 1.4kJ --since evening

echo powersupersave >/sys/module/pcie_aspm/parameters/policy
night L1.2
drowse expect energy under 200J --since evening
