#!/bin/sh
# A change of ASPM switches no PCI-PM substate on while the port sleeps.
# known-failure: pcie_config_aspm_l1ss() clears the PCI-PM substates and sets them again outside D0
# known-symptom: rule l1-substate-setup
# platform: laptop,d3cold
set -e
echo auto >"$DROWSE_DEVICE/power/control"
drowse unbind
drowse expect events 'power off D3cold' --within 30s
echo performance >/sys/module/pcie_aspm/parameters/policy
drowse expect no-event 'rule l1-substate-setup'
