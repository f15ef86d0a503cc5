#!/bin/sh
# A power limit hides the states above it and caps the draw; lifting it restores the table.
# profile: slow-media.toml
set -e
limit_centiwatts() {
  nvme admin-passthru /dev/nvme0 --opcode=0x09 --cdw10=0x23 --cdw13=$((2 << 16 | $1))
}

table() {
  nvme id-ctrl /dev/nvme0 | grep '^ps '
}

unlimited=$(table)
limit_centiwatts 500
drowse check "the first state" "$(table | head -n 1)" matches 'mp:4.60W'
drowse expect last-state is 3
drowse expect apst-table is PS0:PS2:100ms,PS1:PS2:100ms,PS2:PS3:2000ms

nvme set-feature /dev/nvme0 -f 0x25 -V 1
dd if=/dev/nvme0n1 of=/dev/null bs=20M count=1 iflag=direct 2>/dev/null
drowse expect measurement-maximum over 3W
drowse expect measurement-maximum at-most 4.6W

limit_centiwatts 100 && drowse fail "the drive took a limit below every operational state"
drowse expect events 'set-feature power-limit * error 0x13e'

limit_centiwatts 0
drowse check "the table" "$(table)" is "$unlimited"
