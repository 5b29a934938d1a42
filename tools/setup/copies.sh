# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # find_boot_files sets them
# The copies of the overlays, where the boot loader looks.
#
# A Pi's boot partition is FAT, where dpkg cannot own files, so the copies have a record of their
# own, in the form that sha256sum prints. A file is ours only while it has a checksum noted there.

RECORD=$STATE/overlays
MADE_FOLDERS=$STATE/folders
NEWLINE='
'

# Ubuntu renames new/ to current/ and that to old/, with our copies in them.
record() {
	[ ! -f "$RECORD" ] || for age in new current old; do
		sed -E "s,^(.*/boot/firmware)/(new|current)/,\1/$age/," "$RECORD"
	done
}

recorded_files() {
	record | cut -c 67- | sort -u
}

# The recorded files that nobody has changed. This runs after each use of apt, so it starts no
# program for each file.
our_files() {
	{
		record | sort -u
		recorded_files | xargs -r -d '\n' sha256sum 2>/dev/null
	} | sort | uniq -d | cut -c 67-
}

# has_line LINES LINE
has_line() {
	case $NEWLINE$1$NEWLINE in
	*"$NEWLINE$2$NEWLINE"*) ;;
	*) false ;;
	esac
}

# The place that counts now, and those that wait under another filter, such as [tryboot].
places() {
	echo "$overlays"
	[ "$board" = rpi ] || return 0
	for system in '' $(config_values os_prefix); do
		for place in overlays/ $(config_values overlay_prefix); do
			place=${config%/*}/$system$place
			if [ -d "$place" ] || [ -e "${place}README" ]; then
				echo "$place"
			fi
		done
	done
}

# copy_to PLACE
copy_to() {
	if [ ! -d "${1%/*}" ]; then
		echo "${1%/*}" >>"$MADE_FOLDERS"
		mkdir -p "${1%/*}"
	fi
	present=$(sha256sum "$1"oled-*.dtbo 2>/dev/null) || true
	sha256sum "$SHARE/overlays/$board"/*.dtbo | while read -r sum file; do
		target=$1${file##*/}
		if has_line "$present" "$sum  $target"; then
			continue
		elif [ -e "$target" ] && ! has_line "$ours" "$target"; then
			echo "ssd1306: keeping $target, which is not ours or was changed"
			continue
		fi
		# Note it first and rename it last: a full disk must leave no half file.
		echo "$sum  $target" >>"$RECORD"
		cp "$file" "$target.new" || { rm -f "$target.new"; exit 1; }
		mv "$target.new" "$target"
	done
}

copy_overlays() {
	ours=$(our_files)
	# Only what no board has any more goes: a boot that names a missing overlay may stop.
	echo "$ours" | while read -r file; do
		set -- "$SHARE"/overlays/*/"oled-${file##*oled-}"
		[ -z "$file" ] || [ -e "$1" ] || rm "$file"
	done
	places | sort -u | while read -r place; do
		copy_to "$place"
	done
}

remove_copies() {
	our_files | xargs -r -d '\n' rm
	recorded_files | while read -r file; do
		[ ! -e "$file" ] || echo "ssd1306: keeping $file, which was changed"
	done
	{
		[ ! -f "$MADE_FOLDERS" ] || cat "$MADE_FOLDERS"
		# Version 1.0.0 made this one even where the firmware looks elsewhere.
		[ "$board" != rpi ] || [ "$overlays" = "${config%/*}/overlays/" ] ||
			echo "${config%/*}/overlays"
	} | while read -r folder; do
		[ ! -d "$folder" ] || rmdir --ignore-fail-on-non-empty "$folder"
	done
}
