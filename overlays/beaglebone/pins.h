/* SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause */
/* The header pins that the overlays use. */

#include "gpio.h"

/* Each pin is its pad's offset in the AM335x pin multiplexer, then its GPIO. */
#define P8_7	0x090, &gpio2 2
#define P8_8	0x094, &gpio2 3
#define P8_9	0x09c, &gpio2 5
#define P8_10	0x098, &gpio2 4
#define P8_11	0x034, &gpio1 13
#define P8_12	0x030, &gpio1 12
#define P8_13	0x024, &gpio0 23
#define P8_14	0x028, &gpio0 26
#define P8_15	0x03c, &gpio1 15
#define P8_16	0x038, &gpio1 14
#define P8_17	0x02c, &gpio0 27
#define P9_12	0x078, &gpio1 28
#define P9_15	0x040, &gpio1 16
#define P9_17	0x15c, &gpio0 5
#define P9_18	0x158, &gpio0 4
#define P9_22	0x150, &gpio0 2

#define RESET_PIN	P9_12
#define DC_PIN		P9_15

#define PAD_OF(pad, gpio)	pad
#define GPIO_OF(pad, gpio)	gpio

#define PAD_NO_PULL	0x08
#define PAD_RECEIVER	0x20

/* Entries of pinctrl-single,pins: offset, pad settings, mode */
#define MUX_GPIO(pin)		<PAD_OF(pin) PAD_NO_PULL 7>
#define MUX_SPI(pin)		<PAD_OF(pin) PAD_NO_PULL 0>
/* The controller times itself from the clock pad, so that needs its receiver. */
#define MUX_SPI_CLOCK(pin)	<PAD_OF(pin) (PAD_NO_PULL | PAD_RECEIVER) 0>

#define ACTIVE_HIGH(pin)	<GPIO_OF(pin) GPIO_ACTIVE_HIGH>
#define ACTIVE_LOW(pin)		<GPIO_OF(pin) GPIO_ACTIVE_LOW>
