/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSD1306_LOOKALIKE_H
#define SSD1306_LOOKALIKE_H

#include <linux/types.h>

const char *ssd1306_lookalike(const char *name, bool fbtft);

#endif /* SSD1306_LOOKALIKE_H */
