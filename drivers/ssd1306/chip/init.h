/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSD1306_INIT_H
#define SSD1306_INIT_H

#include "commands.h"
#include "config.h"

/* Each of these appends to @commands. */
void ssd1306_init_resync(struct ssd1306_commands *commands, const struct ssd1306_config *config);
void ssd1306_init_dark(struct ssd1306_commands *commands, const struct ssd1306_config *config);
void ssd1306_init_still(struct ssd1306_commands *commands, const struct ssd1306_config *config);
void ssd1306_init_registers(struct ssd1306_commands *commands,
			    const struct ssd1306_config *config, u8 contrast, u8 start_line,
			    u8 last_column);
void ssd1306_init_contrast(struct ssd1306_commands *commands, const struct ssd1306_config *config,
			   u8 contrast);
void ssd1306_init_pump(struct ssd1306_commands *commands, const struct ssd1306_config *config);
void ssd1306_init_light(struct ssd1306_commands *commands, const struct ssd1306_config *config);

#endif /* SSD1306_INIT_H */
