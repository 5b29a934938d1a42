/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSD1306_I2C_WIRE_H
#define SSD1306_I2C_WIRE_H

#include <linux/i2c.h>

#include "../panel/bus.h"

/**
 * struct ssd1306_i2c - a chip on an I2C adapter
 * @bus: as the panel sees it
 * @client: as the kernel does
 * @transfer: send a control byte and @len more, in one transaction
 * @adapter_limit: the most bytes after the control byte that the adapter declares
 * @limit: what holds for the write that is under way
 * @found_limit: the most that the adapter was last found to take
 * @found_at: when that was
 * @trust_s: for how long it is believed
 * @byte_ns: what a byte takes
 * @message_ns: what a message takes besides its bytes
 * @failed_len: the length of the last message if that failed, or else 0
 * @message: not on the stack, since some adapters do DMA straight from it
 */
struct ssd1306_i2c {
	struct ssd1306_bus bus;
	struct i2c_client *client;
	int (*transfer)(struct i2c_client *client, const u8 *message, size_t len);
	u8 adapter_limit, limit, found_limit, failed_len;
	u32 trust_s, byte_ns, message_ns;
	ktime_t found_at;
	u8 message[1 + SSD1306_MAX_TRANSFER];
};

int ssd1306_i2c_init(struct ssd1306_i2c *i2c, struct i2c_client *client);

#endif /* SSD1306_I2C_WIRE_H */
