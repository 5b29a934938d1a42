# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# How the files were saved, and how the doctor is called.

windows_files() {
	local form

	for form in crlf bom; do
		pi '# café' '[pi4]' "$LINE"
		resave $form
		sound pi/$form
	done
	pi "$LINE"
	resave bom
	expect pi/bom-before-a-setting 'starts with a byte-order mark'
	for form in utf16le utf16be; do
		pi '# café' '[pi5]' "$LINE"
		resave $form
		check doctor/pi/$form doctor_says 1 2 'saved as UTF-16' 'line 3 is under \[pi5\]'
	done

	beaglebone "$ENABLE" "$SLOT"
	resave crlf
	expect beaglebone/crlf 'has carriage returns'
	beaglebone "$ENABLE" "$SLOT"
	resave bom
	expect beaglebone/bom 'starts with a byte-order mark'
	beaglebone "$ENABLE" "$SLOT"
	resave utf16le
	expect beaglebone/utf16le 'saved as UTF-16'
}

# exits STATUS TEXT ARGUMENT...
exits() {
	local status=0 output

	output=$("$TOP/tools/ssd1306-doctor" "${@:3}" 2>&1) || status=$?
	[[ $status = "$1" && $output = *"$2"* ]]
}

command_line() {
	pi '# empty'
	echo "$LINE" >"${CONFIG%/*}/try boot.txt"
	OPTION="--config=${CONFIG%/*}/try boot.txt" expect config-option "try boot.txt names the overlay"
	rm "$CONFIG"
	expect other-board 'sudo ssd1306-add'

	# People search for the last line that their script prints.
	check doctor/manual-has-adafruits-error grep -qF 'ValueError: No I2C device at address: 0x3c' \
		"$TOP/Documentation/troubleshooting.md"
	check doctor/help exits 0 Usage: --help
	check doctor/unknown-option exits 2 "unknown argument '--patern'" --patern
	check doctor/config-not-a-file exits 2 'needs a file' --config
}

installed() {
	local prefix=$WORK/usr/local

	rm -rf "${WORK:?}/usr"
	install_doctor "$prefix"
	install -m755 /dev/null "$prefix/share/ssd1306/board"
	ln -s local/bin/ssd1306-doctor "$WORK/usr/link"
	pi "$LINE,addr=1"
	DOCTOR=$WORK/usr/link expect installed-and-linked 'nearest name is address'
	rm -r "$OVERLAYS"
	DOCTOR=$prefix/bin/ssd1306-doctor expect installed-copies-overlays \
		"sudo $prefix/share/ssd1306/board install"
}
