#!/bin/sh
# WD SN770: registers die at random while config space lives, and a reset fails.
# append: nvme_core.io_timeout=2
set -e
drowse ctl fault add random-register-loss,chance=2%
dd if=/dev/nvme0n1 of=/dev/null bs=4k count=2000 iflag=direct 2>/dev/null &&
  drowse fail "every read succeeded"
drowse expect faults-fired is 1
drowse expect-log 'controller is down; will reset: CSTS=0xffffffff, PCI_STATUS=0x10'
drowse expect-log 'Disabling device after reset failure' --within 30s
