#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Draw the manual's pictures on the virtual panel.

# shellcheck source=tests/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
# shellcheck source=tests/vm/vm.sh
. "$TOP/tests/vm/vm.sh"
# shellcheck source=tests/doctor/install.sh
. "$TOP/tests/doctor/install.sh"
# shellcheck source=tests/clients/manual.sh
. "$TOP/tests/clients/manual.sh"

WORK=$BUILD/pictures
IMAGES=$TOP/Documentation/images

# node_of PANEL [SED_SCRIPT]: a rig option for that panel's properties, changed.
node_of() {
	echo "node=$(sed -e 1,2d -e "${2-}" "$TOP/overlays/panels/$1.dtsi")"
}

# Each shows the doctor's pattern, and all but the first have one thing wrong.
rigs() {
	local usual=ssd1306-128x64

	echo 'rigs {'
	rig pattern $usual i2c
	rig symptom-chip sh1106-128x64 i2c "$(node_of $usual)"
	rig symptom-offset sh1106-128x64 i2c "$(node_of sh1106-128x64 /col-offset/d)"
	rig symptom-mirror $usual i2c more='solomon,segment-no-remap;'
	rig symptom-flipped $usual i2c "$(node_of $usual /com-invdir/d)"
	rig symptom-upside-down $usual i2c more='rotation = <180>;'
	rig symptom-com-sequence $usual i2c more='solomon,com-seq;'
	rig symptom-com-swap $usual i2c more='solomon,com-lrremap;'
	rig symptom-too-short $usual i2c "$(node_of ssd1306-128x32)"
	rig symptom-too-tall ssd1306-128x32 i2c "$(node_of $usual)"
	echo '};'
}

need_packages netpbm python3 python3-pil xfonts-base
PYTHONPATH=$TOP/python /usr/bin/python3 -B "$TOP/tests/pictures/status.py" | save_pictures - "$IMAGES"
prepare_guest 6.12-arm64
mkdir -p "$WORK"
python3 "$TOP/tests/pictures/scene.py" "$WORK"
install_doctor "$ROOT"
cp "$TOP/tests/userland/guest.sh" "$WORK/scene.raw" "$ROOT"
cp "$TOP/tests/pictures/job.sh" "$WORK/job"

use_machine
rigs | make_dtb "$WORK/tree.dtb"
run_guest "$WORK" 240 loglevel=5 "${EXACT_TIME[@]}"
save_pictures "$WORK/log" "$IMAGES"
pnmmargin -black 2 "$WORK/scene.ppm" | pamenlarge 4 | pnmtopng -compression 9 >"$IMAGES/conversion-source.png"

"$TOP/tests/clients/run.sh"
for name in $(recipe_names); do
	! grep -qF "(images/$name.png)" "$MANUAL" ||
		cp "$BUILD/clients/pictures/$name.png" "$IMAGES"
done
say "The pictures are in $IMAGES"
