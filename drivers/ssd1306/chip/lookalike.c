// SPDX-License-Identifier: GPL-2.0-only
/* Which of our properties a misspelled one was meant to be. */

#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "config.h"

/* How many letters in a row may be wrong, behind a vendor's prefix */
#define MAX_SLIP	3

/* Each has the word that the Pi's overlays or other bindings use for it, if that differs. */
static const struct {
	const char *name, *synonym;
} properties[] = {
	{ "solomon,width" }, { "solomon,height" }, { "solomon,page-offset", "offset" },
	{ "solomon,col-offset", "column-offset" }, { "solomon,com-offset" },
	{ "solomon,segment-no-remap", "normal" }, { "solomon,com-invdir", "inverted" },
	{ "solomon,com-seq", "sequential" }, { "solomon,com-lrremap", "remapped" },
	{ "solomon,prechargep1", "precharge1" }, { "solomon,prechargep2", "precharge2" },
	{ "solomon,dclk-div" }, { "solomon,dclk-frq" }, { "solomon,vcomh" },
	{ "solomon,charge-pump-microvolt", "charge-pump" }, { "solomon,iref-microamp", "iref" },
	{ "solomon,lookup-table" }, { "solomon,area-color-enable" }, { "solomon,low-power" },
	{ "rotation", "rotate" }, { "width-mm" }, { "height-mm" },
	{ "default-brightness", "contrast" }, { "default-brightness", "brightness" },
	{ "reset-gpios", "rst-gpios" }, { "reset-gpios", "res-gpios" }, { "dc-gpios", "a0-gpios" },
	{ "vdd-supply", "power-supply" }, { "vbat-supply" }, { "vcc-supply" },
};

/* What fbtft's nodes have as a matter of course */
static const char *const fbtft_names[] = {
	"width", "height", "rotate",
	"sinowealth,width", "sinowealth,height", "sinowealth,page-offset",
};

static const char *without_vendor(const char *name)
{
	const char *comma = strchr(name, ',');

	return comma ? comma + 1 : name;
}

static bool alike(char a, char b)
{
	return a == '_' ? b == '-' : tolower(a) == b;
}

/* How many letters of the longer word lie between a common start and a common end. */
static size_t slip(const char *word, const char *ours)
{
	size_t a = strlen(word), b = strlen(ours);

	for (; a && b && alike(*word, *ours); a--, b--)
		word++, ours++;
	while (a && b && alike(word[a - 1], ours[b - 1]))
		a--, b--;
	return max(a, b);
}

/* Return: the property that @name looks like; NULL if it is one itself, or like none. */
const char *ssd1306_lookalike(const char *name, bool fbtft)
{
	const char *word = without_vendor(name), *meant = NULL;
	size_t i, least = word == name ? 1 : MAX_SLIP + 1;

	if (fbtft && match_string(fbtft_names, ARRAY_SIZE(fbtft_names), name) >= 0)
		return NULL;

	for (i = 0; i < ARRAY_SIZE(properties); i++) {
		const char *ours = properties[i].name;
		size_t wrong = min(slip(word, without_vendor(ours)),
				   slip(word, properties[i].synonym ?: without_vendor(ours)));

		if (!strcmp(name, ours))
			return NULL;
		if (wrong < least && 2 * wrong < strlen(word)) {
			least = wrong;
			meant = ours;
		}
	}
	return meant;
}
