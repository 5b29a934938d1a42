/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef GUEST_REPLAY_H
#define GUEST_REPLAY_H

#include "panel.h"

/*
 * Bus traffic that was recorded elsewhere. Each line of the file is a write in
 * hex, whose first byte is 00 for commands or 40 for data. An empty line ends a step.
 */
struct replay {
	const struct panel *panel;
	FILE *file;
	int bus, dc;
};

/* For a panel with no driver bound, on I2C or 4-wire SPI. */
void replay_open(struct replay *replay, const struct panel *panel, const char *path);
void replay_close(struct replay *replay);
void replay_write(const struct replay *replay, const char *hex);
/* Return: whether there was a step left. */
bool replay_step(struct replay *replay);

#endif /* GUEST_REPLAY_H */
