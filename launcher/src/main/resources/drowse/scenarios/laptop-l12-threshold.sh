#!/bin/sh
# The threshold for L1.2 covers the time to enter and leave it, so a working drive stops at L1.1.
# platform: laptop
# append: nvme_core.default_ps_max_latency_us=0
set -e
field() {
  lspci -vv -s "${1##*/}" | sed -n "s/.*$2=\([0-9]*\).*/\1/p"
}

# 2 us to power off and 4 us in L1.2 come on top of these (PCIe Base 5.0 §5.5.3.3.1).
common_mode=$(field "$DROWSE_PORT" T_CommonMode)
for end in "$DROWSE_PORT" "$DROWSE_DEVICE"; do
  power_on=$(field "$end" T_PwrOn)
  drowse check "LTR_L1.2_THRESHOLD of ${end##*/}, in ns" "$(field "$end" LTR1.2_Threshold)" \
    at-least $(((2 + 4 + common_mode + power_on) * 1000))
done

# In PS0 the drive tolerates less than that.
drowse ctl advance 1min
drowse expect link-state is L1.1
