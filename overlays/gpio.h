/* SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause */
/* The GPIO flags of the device tree, so that no kernel header is needed. */

#define GPIO_ACTIVE_HIGH	0
#define GPIO_ACTIVE_LOW		1
