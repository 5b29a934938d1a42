// SPDX-License-Identifier: GPL-2.0-only
/* Bytes on I2C, by whatever the adapter can do: plain writes of any limit, or SMBus. */

#include <linux/math64.h>

#include "../chip/chip.h"
#include "i2c_wire.h"
#include "mixed.h"

/* The widest page with its address: 3.2 ms at 400 kHz, after which other devices get the bus. */
#define DEFAULT_LIMIT	(SSD1306_MIXED_ADDRESS + SSD1306_MAX_COLUMNS)

/* A byte with its ACK: at 400 kHz, the first guess; and at 1 MHz, the least */
#define USUAL_BYTE_NS	22500
#define MIN_BYTE_NS	9000
/* The time of a message this long is mostly that of its bytes. */
#define LONG_MESSAGE	32

static int transfer_plain(struct i2c_client *client, const u8 *message, size_t len)
{
	int sent = i2c_master_send(client, message, len + 1);

	if (sent < 0)
		return sent;
	return sent == len + 1 ? 0 : -EIO;
}

static int transfer_smbus_block(struct i2c_client *client, const u8 *message, size_t len)
{
	return i2c_smbus_write_i2c_block_data(client, message[0], len, message + 1);
}

static int transfer_smbus_byte(struct i2c_client *client, const u8 *message, size_t len)
{
	return i2c_smbus_write_byte_data(client, message[0], message[1]);
}

/* A message can be held up but not hurried, so an estimate falls at once and rises slowly. */
static u32 follow(u32 estimate, s64 seen, u32 least)
{
	return max_t(s64, min_t(s64, seen, estimate + estimate / 4), least);
}

static bool goes_apart(const struct ssd1306_i2c *i2c)
{
	return i2c->bus.wire.split || i2c->limit <= SSD1306_MIXED_ADDRESS;
}

/* Few adapters tell their clock, and none its gaps: a USB bridge idles 1 ms between messages. */
static void learn_cost(struct ssd1306_i2c *i2c, int len, s64 ns)
{
	struct ssd1306_cost *cost = &i2c->bus.cost;

	if (len > min_t(int, i2c->limit, LONG_MESSAGE))
		i2c->byte_ns = follow(i2c->byte_ns, div_s64(ns - i2c->message_ns, len),
				      MIN_BYTE_NS);
	else
		/* START, the chip's address and STOP take 11 bits. */
		i2c->message_ns = follow(i2c->message_ns, ns - (s64)len * i2c->byte_ns,
					 i2c->byte_ns / 9 * 11);

	/* A write has two nibbles, and control bytes. Under a limit, bytes share further ones. */
	cost->write_ns = i2c->message_ns + 5 * i2c->byte_ns;
	cost->byte_ns = i2c->byte_ns;
	if (goes_apart(i2c)) {
		cost->write_ns += i2c->message_ns - i2c->byte_ns;
		cost->byte_ns += (i2c->message_ns + i2c->byte_ns) / i2c->limit;
	} else if (i2c->limit < DEFAULT_LIMIT) {
		cost->byte_ns += cost->write_ns / (i2c->limit - 4);
	}
}

static int transfer(struct ssd1306_i2c *i2c, size_t len)
{
	ktime_t start = ktime_get();
	int ret = i2c->transfer(i2c->client, i2c->message, len);

	i2c->failed_len = ret ? len : 0;
	if (ret)
		return ret;

	learn_cost(i2c, 1 + len, ktime_get() - start);
	if (len > i2c->found_limit) {
		i2c->found_limit = 0;
		i2c->trust_s = 0;
	}
	return 0;
}

static int send_nops(struct ssd1306_i2c *i2c, size_t len)
{
	i2c->message[0] = SSD1306_I2C_COMMANDS;
	memset(i2c->message + 1, SSD1306_NOP, len);
	return transfer(i2c, len);
}

/*
 * Some adapters declare no limit, yet fail above one, each with an error of its
 * own. A bad wire can look the same for a while, so a limit is soon forgotten,
 * and is trusted twice as long each time that it turns out the same.
 *
 * Return: whether the message that failed was too long.
 */
static bool lower_limit(struct ssd1306_i2c *i2c)
{
	unsigned int good = 1, bad = i2c->failed_len;

	if (bad == good || send_nops(i2c, good) || !send_nops(i2c, bad))
		return false;

	while (bad - good > 1) {
		unsigned int len = (good + bad) / 2;

		if (send_nops(i2c, len))
			bad = len;
		else
			good = len;
	}

	i2c->trust_s = good == i2c->found_limit ? 2 * i2c->trust_s : 1;
	i2c->found_at = ktime_get();
	i2c->found_limit = good;
	i2c->limit = good;
	return true;
}

static int send_plain(struct ssd1306_i2c *i2c, u8 control, const u8 *bytes, size_t len)
{
	size_t done, part;
	int ret = 0;

	i2c->message[0] = control;
	for (done = 0; done < len && !ret; done += part) {
		part = min_t(size_t, len - done, i2c->limit);
		memcpy(i2c->message + 1, bytes + done, part);
		ret = transfer(i2c, part);
	}
	return ret;
}

static int send_apart(struct ssd1306_i2c *i2c, u8 page, u8 column, const u8 *data, size_t len)
{
	struct ssd1306_commands address = {};

	ssd1306_add_address(&address, page, column);
	return send_plain(i2c, SSD1306_I2C_COMMANDS, address.bytes, address.len) ?:
	       send_plain(i2c, SSD1306_I2C_DATA, data, len);
}

static int send_mixed(struct ssd1306_i2c *i2c, u8 page, u8 column, const u8 *data, size_t len)
{
	size_t done, part, head;
	int ret = 0;

	for (done = 0; done < len && !ret; done += part) {
		head = ssd1306_mix_address(i2c->message, done ? SSD1306_SAME_PAGE : page,
					   column + done);
		part = min(len - done, i2c->limit - head);
		memcpy(i2c->message + 1 + head, data + done, part);
		ret = transfer(i2c, head + part);
	}
	return ret;
}

static int send(struct ssd1306_i2c *i2c, u8 page, u8 column, const u8 *bytes, size_t len)
{
	if (page == SSD1306_NO_PAGE)
		return send_plain(i2c, SSD1306_I2C_COMMANDS, bytes, len);
	if (goes_apart(i2c))
		return send_apart(i2c, page, column, bytes, len);
	return send_mixed(i2c, page, column, bytes, len);
}

static int ssd1306_i2c_write(struct ssd1306_bus *bus, u8 page, u8 column, const u8 *bytes,
			     size_t len)
{
	struct ssd1306_i2c *i2c = container_of(bus, struct ssd1306_i2c, bus);
	int ret;

	i2c->limit = min_t(u8, bus->wire.max_bytes, i2c->adapter_limit);
	if (ktime_get() < i2c->found_at + ktime_set(i2c->trust_s, 0))
		i2c->limit = min(i2c->limit, i2c->found_limit);

	/* After a failure, knock first: a dead bus then costs one short message for each try. */
	ret = i2c->failed_len ? send_nops(i2c, 1) : 0;
	if (ret)
		return ret;
	do
		ret = send(i2c, page, column, bytes, len);
	while (ret && lower_limit(i2c));
	return ret;
}

static int choose_transfer(struct ssd1306_i2c *i2c)
{
	struct i2c_adapter *adapter = i2c->client->adapter;

	if (i2c_check_functionality(adapter, I2C_FUNC_I2C)) {
		i2c->transfer = transfer_plain;
		i2c->adapter_limit = SSD1306_MAX_TRANSFER;
	} else if (i2c_check_functionality(adapter, I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)) {
		i2c->transfer = transfer_smbus_block;
		i2c->adapter_limit = I2C_SMBUS_BLOCK_MAX;
	} else if (i2c_check_functionality(adapter, I2C_FUNC_SMBUS_WRITE_BYTE_DATA)) {
		i2c->transfer = transfer_smbus_byte;
		i2c->adapter_limit = 1;
	} else {
		return dev_err_probe(i2c->bus.dev, -EOPNOTSUPP,
				     "the I2C adapter cannot write two bytes in one message\n");
	}

	if (adapter->quirks && adapter->quirks->max_write_len > 1)
		i2c->adapter_limit = min_t(u16, i2c->adapter_limit,
					   adapter->quirks->max_write_len - 1);
	return 0;
}

int ssd1306_i2c_init(struct ssd1306_i2c *i2c, struct i2c_client *client)
{
	i2c->client = client;
	i2c->bus.wire.max_bytes = DEFAULT_LIMIT;
	i2c->failed_len = 1;
	i2c->bus.write = ssd1306_i2c_write;
	i2c->byte_ns = USUAL_BYTE_NS;
	i2c->bus.cost.byte_ns = USUAL_BYTE_NS;
	i2c->message_ns = 2 * USUAL_BYTE_NS;
	snprintf(i2c->bus.name, sizeof(i2c->bus.name), "I2C bus %d, address 0x%02x",
		 i2c_adapter_id(client->adapter), client->addr);

	return choose_transfer(i2c);
}
