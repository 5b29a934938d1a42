# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# A Raspberry Pi's config.txt. It calls boot-files.sh, config.sh and overlays.sh.
: "${config?}" "${user_config?}" "${overlays?}" "${lines?}" "${nodes?}"

# is_well_formed NAME TEXT
is_well_formed() {
	case $2 in
	*[\ \	\"\'\#]*) false ;;
	"dtoverlay=$1" | "dtoverlay=$1"[,:]*) true ;;
	*) false ;;
	esac
}

# A line [all] in the middle would also free the lines that follow, which may stop this board.
rpi_line() {
	echo "dtoverlay=$1 at the end of $user_config, below a line [all]"
}

pi_records() {
	printf '%s\n' "$lines" | while IFS='|' read -r place barred unsure kind key name text; do
		case $barred:$kind:$key in
		[!:]*) ;;
		:panel:* | *:dtoverlay | *:device_tree_overlay)
			overlay_records "$place" "$unsure" "$kind" "$name" "$overlays$name.dtbo"
			[ "$kind" != panel ] || is_well_formed "$name" "$text" || continue
			list=${text#*="$name"}
			printf '%s\n' "own|$place|$text|${list#[,:]}"
			;;
		*:dtparam | *:dtparams) printf '%s\n' "dtparam|$place|$text|${text#*=}" ;;
		esac
	done
}

check_rpi() {
	while IFS='|' read -r place barred unsure kind _ name text; do
		[ "$barred:$kind" = :panel ] || continue
		[ -z "$unsure" ] || [ -n "$nodes" ] ||
			report note "$place counts only if [$unsure] holds." \
				"If in doubt, move it to the end of the file, below a line [all]."
		is_well_formed "$name" "$text" || config_fault "$place is mistyped: $text" \
			"Write dtoverlay=$name with no spaces, quotes or comment."
		# A stock overlay that is absent is no fault of our install.
		case $name in
		ssd1306 | ssd1306-spi | sh1106-spi) [ -f "$overlays$name.dtbo" ] || continue ;;
		esac
		check_overlay_file "$place" "$overlays" "$name" .dtbo
	done <<-END
		$lines
	END
	case $lines in *'|panel|'*) check_overlays pi_records ;; esac
	# On Debian's own image, config.txt is made from another file.
	[ "$config" = "$user_config" ] ||
		[ "$(panel_lines "$config")" = "$(panel_lines "$user_config")" ] ||
		fault PROBLEM "$config and $user_config differ in the panel's line." \
			"The first is made anew from the second at each kernel upgrade."
}
