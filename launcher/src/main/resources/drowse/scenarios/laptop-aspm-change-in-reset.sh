#!/bin/sh
# A change of ASPM during a bus reset leaves the drive alone until its link has trained.
# known-failure: pcie_aspm_set_policy() does not wait for a reset, and accesses a drive whose link is down
# known-symptom: rule early-access-after-link-down
# platform: laptop
set -e
drowse mark start
drowse ctl fault add on=reset,times=1,do=hold-link,until=800ms
drowse reset bus &
drowse expect events 'link down' --since start --within 30s
echo performance >/sys/module/pcie_aspm/parameters/policy
drowse ctl fault release
wait
drowse expect no-event 'rule early-access-after-link-down'
