#!/bin/sh
# A latency limit of 0 turns APST off, and the idle drive stays in PS0.
# append: nvme_core.default_ps_max_latency_us=0
drowse expect events 'set-feature apst 0x0 ok'
drowse expect apst is off
drowse expect apst-table is none

drowse ctl advance 1h
drowse expect no-event state
drowse expect power-state is 0
