%YAML 1.2
---
base: &base {negate: false, free_thresh: &low 0.196}
corner: &corner
  - -1.0
  - 2.5
  - 0.5
<<: *base
"image": >-
  scan.pgm
resolution: !!float 5e-2
origin: *corner
