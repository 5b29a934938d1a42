# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The test pattern, on the open device.
: "${ROOT?}" "${device?}" "${fb?}" "${mode?}"

# pattern LEFT UP NEGATIVE: the framebuffer, as printf escapes, rolled by so many pixels.
# The frame shows an offset, the F a mirror, and the wedge's slope the order of the rows.
pattern() {
	awk -v w="${mode%x*}" -v h="${mode#*x}" -v left="$1" -v up="$2" -v negative="$3" \
		-v depth="$(value_of "$device/graphics/$fb/bits_per_pixel")" -v stride="$stride" '
		function lit(x, y,    stroke, half) {
			if (x == 0 || y == 0 || x == w - 1 || y == h - 1)
				return 1
			if (x < 4 || y < 4 || x >= w - 4 || y >= h - 4)
				return 0
			half = int(w / 2)
			if (x >= half)
				return (w - 4 - x) * (h - 8) <= (y - 3) * (w - 4 - half)
			stroke = int((w < h ? w : h) / 8)
			return x < 4 + stroke || (y < 4 + stroke && x < w * 3 / 8) ||
				(y >= int((h - stroke) / 2) && y < int((h + stroke) / 2) && x < w * 5 / 16)
		}
		function shown(x, y) {
			return x < w && lit((x + left) % w, (y + up) % h) != negative
		}
		BEGIN {
			for (i = 0; i < depth / 8; i++) {
				pixel[0] = pixel[0] "\\0"
				pixel[1] = pixel[1] "\\377"
			}
			for (y = 0; y < h; y++) {
				for (x = byte = 0; x < stride * 8 / depth; x++) {
					if (depth > 1) {
						printf "%s", pixel[shown(x, y)]
						continue
					}
					# The leftmost pixel ends up in bit 0.
					byte = int(byte / 2) + 128 * shown(x, y)
					if (x % 8 == 7)
						printf "\\%o", byte
				}
			}
		}'
}

# write_pattern LEFT UP NEGATIVE: in one write, since some kernels do not show one of a single row.
write_pattern() {
	stride=$(value_of "$device/graphics/$fb/stride")
	# shellcheck disable=SC2059 # the pattern is escapes
	printf "$(pattern "$@")" | dd obs=$((${mode#*x} * stride)) 2>/dev/null
}

draw_pattern() {
	# A panel that has idled stays dark if wake_on_change is 0.
	[ ! -w "$device/wake" ] || echo 1 >"$device/wake"
	if write_pattern 0 0 0 >"$ROOT/dev/$fb"; then
		report ok "The pattern is on /dev/$fb. It should show:" \
			"a thin frame on all four edges; an upright F on the left;" \
			"and a solid wedge in the bottom right corner, with one straight slope."
	else
		report PROBLEM "Writing the pattern to /dev/$fb failed."
	fi
}
