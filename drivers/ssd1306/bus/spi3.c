// SPDX-License-Identifier: GPL-2.0-only
/* 3-wire SPI: there is no D/C line, so each byte travels behind a D/C bit. */

#include "buses.h"
#include "pack9.h"

#define MAX_WORDS	128

struct ssd1306_spi3 {
	struct ssd1306_bus bus;
	size_t max_words;
	bool packed;
	u16 *buffer;
};

static int send_part(struct ssd1306_spi3 *spi3, bool is_data, const u8 *bytes, size_t len)
{
	struct spi_transfer transfer = { .tx_buf = spi3->buffer };
	size_t i;

	if (spi3->packed) {
		transfer.bits_per_word = 8;
		transfer.len = ssd1306_pack9((u8 *)spi3->buffer, is_data, bytes, len);
	} else {
		transfer.bits_per_word = 9;
		transfer.len = len * sizeof(u16);
		for (i = 0; i < len; i++)
			spi3->buffer[i] = ssd1306_word9(is_data, bytes[i]);
	}
	return spi_sync_transfer(to_spi_device(spi3->bus.dev), &transfer, 1);
}

static int ssd1306_spi3_send(struct ssd1306_bus *bus, bool is_data, const u8 *bytes, size_t len)
{
	struct ssd1306_spi3 *spi3 = container_of(bus, struct ssd1306_spi3, bus);
	size_t done, part;
	int ret = 0;

	for (done = 0; done < len && !ret; done += part) {
		part = min(len - done, spi3->max_words);
		ret = send_part(spi3, is_data, bytes + done, part);
	}
	return ret;
}

struct ssd1306_bus *ssd1306_spi3_create(struct spi_device *spi)
{
	size_t max_bytes = spi_max_transfer_size(spi), max_words;
	bool packed = !spi_is_bpw_supported(spi, 9);
	struct ssd1306_spi3 *spi3;

	/* Whole groups, so that no padding lands between a command and its argument. */
	max_words = packed ? max_bytes / SSD1306_PACK9_BYTES * SSD1306_PACK9_WORDS :
			     max_bytes / sizeof(u16);
	if (!max_words)
		return ERR_PTR(dev_err_probe(&spi->dev, -EOPNOTSUPP,
					     "3-wire SPI needs transfers longer than %zu bytes\n",
					     max_bytes));

	spi3 = ssd1306_alloc(&spi->dev, sizeof(*spi3));
	if (IS_ERR(spi3))
		return ERR_CAST(spi3);

	spi3->buffer = devm_kmalloc(&spi->dev, MAX_WORDS * sizeof(u16), GFP_KERNEL);
	if (!spi3->buffer)
		return ERR_PTR(-ENOMEM);

	spi3->packed = packed;
	spi3->max_words = min_t(size_t, max_words, MAX_WORDS);
	spi3->bus.send = ssd1306_spi3_send;
	return &spi3->bus;
}
