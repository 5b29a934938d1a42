// SPDX-License-Identifier: GPL-2.0-only
/* The rig's I2C adapter, in its kinds, with a mux and a sensor beside the panels. */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/sched/task_stack.h>

#include "rig.h"

#define SENSOR_ADDRESS	0x48
#define MUX_ADDRESS	0x70
#define CP2112_LIMIT	61

#define CONTROL_CO	0x80
#define CONTROL_DC	0x40

/* START, the address, the bytes and STOP; every byte has an ACK. */
static u64 bit_times(unsigned int len)
{
	return 1 + 9 * (1 + len) + 1;
}

static struct panel *find_panel(struct rig *rig, u16 address)
{
	unsigned int i;

	for (i = 0; i < rig->panel_count; i++) {
		struct panel *panel = rig->panels[i];

		if (panel->bus == BUS_I2C && panel->address == address &&
		    (!panel->mux_mask || (panel->mux_mask & rig->mux_channels)))
			return panel;
	}
	return NULL;
}

/* Return: how many bytes were acknowledged. */
static unsigned int write_to_panel(struct model *model, const u8 *bytes, unsigned int len)
{
	bool expect_control = true;
	unsigned int i;
	u8 control = 0;

	for (i = 0; i < len && model_wire_carries(model); i++) {
		if (expect_control) {
			control = bytes[i];
			if (control & ~(CONTROL_CO | CONTROL_DC))
				breach(model, "control byte %02X", control);
			expect_control = false;
		} else {
			model_receive(model, control & CONTROL_DC, bytes[i]);
			expect_control = control & CONTROL_CO;
		}
	}
	return i;
}

static int talk_to_panel(struct panel *panel, struct i2c_msg *msg)
{
	struct model *model = &panel->model;
	ktime_t start = ktime_get();
	unsigned int done = 0;
	int ret = -ENXIO;

	if (!model->vdd || model->in_reset) {
		breach(model, "traffic while VDD is off or in reset");
	} else if (!model_wire_carries(model)) {
		/* The address was not acknowledged. */
		ret = panel->rig->cut_error ?: ret;
	} else if (msg->flags & I2C_M_RD) {
		memset(msg->buf, model->regs[DISPLAY_ON] ? 0x03 : 0x43, msg->len);
		done = msg->len;
		ret = 0;
	} else if (panel->rig->choke && msg->len > panel->rig->choke) {
		done = write_to_panel(model, msg->buf, panel->rig->choke);
		model->command_was_cut = model->command;
		ret = -EIO;
	} else {
		done = write_to_panel(model, msg->buf, msg->len);
		ret = done == msg->len ? 0 : panel->rig->cut_error ?: -EREMOTEIO;
	}

	model->count.stacked_messages += object_is_on_stack(msg->buf);
	model_count_transaction(model, bit_times(done));
	model->count.model_ns += model->last_byte_at - start;
	return ret;
}

static int talk_to_register(u8 *reg, struct i2c_msg *msg)
{
	if (msg->flags & I2C_M_RD)
		memset(msg->buf, *reg, msg->len);
	else if (msg->len)
		*reg = msg->buf[msg->len - 1];
	return 0;
}

static int transfer(struct rig *rig, struct i2c_msg *msg)
{
	struct panel *panel;
	int ret = -ENXIO;

	rig_spend_wire_time(rig, bit_times(msg->len), rig->i2c_hz);

	mutex_lock(&rig->lock);
	panel = find_panel(rig, msg->addr);
	if (panel)
		ret = talk_to_panel(panel, msg);
	else if (msg->addr == SENSOR_ADDRESS)
		ret = talk_to_register(&rig->sensor_reading, msg);
	else if (msg->addr == MUX_ADDRESS && rig->has_mux)
		ret = talk_to_register(&rig->mux_channels, msg);
	mutex_unlock(&rig->lock);

	if (ret && rig->timeout_ms) {
		msleep(rig->timeout_ms);
		return -ETIMEDOUT;
	}
	return ret;
}

static int rig_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct rig *rig = i2c_get_adapdata(adapter);
	int i, ret;

	might_sleep();
	for (i = 0; i < count; i++) {
		struct i2c_msg msg = msgs[i];

		if (rig->is_cp2112) {
			msg.len &= 0xff;
			if (msg.len > CP2112_LIMIT)
				return -EINVAL;
		}
		ret = transfer(rig, &msg);
		if (ret)
			return ret;
	}
	return count;
}

static int rig_smbus_xfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			  char direction, u8 command, int size, union i2c_smbus_data *data)
{
	u8 bytes[1 + I2C_SMBUS_BLOCK_MAX] = { command };
	struct i2c_msg msg = { .addr = address, .buf = bytes, .len = 2 };

	if (direction != I2C_SMBUS_WRITE)
		return -EOPNOTSUPP;

	if (size == I2C_SMBUS_BYTE_DATA) {
		bytes[1] = data->byte;
	} else if (size == I2C_SMBUS_I2C_BLOCK_DATA &&
		   i2c_check_functionality(adapter, I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)) {
		memcpy(bytes + 1, data->block + 1, data->block[0]);
		msg.len = 1 + data->block[0];
	} else {
		return -EOPNOTSUPP;
	}
	return transfer(i2c_get_adapdata(adapter), &msg);
}

static u32 rig_i2c_functionality(struct i2c_adapter *adapter)
{
	if (adapter->algo->master_xfer)
		return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
	if (of_property_read_bool(adapter->dev.of_node, "no-block-writes"))
		return I2C_FUNC_SMBUS_WRITE_BYTE_DATA;
	return I2C_FUNC_SMBUS_WRITE_BYTE_DATA | I2C_FUNC_SMBUS_WRITE_I2C_BLOCK;
}

static const struct i2c_algorithm plain_algorithm = {
	.master_xfer = rig_i2c_xfer,
	.functionality = rig_i2c_functionality,
};

static const struct i2c_algorithm smbus_algorithm = {
	.smbus_xfer = rig_smbus_xfer,
	.functionality = rig_i2c_functionality,
};

static const struct i2c_adapter_quirks short_writes = { .max_write_len = 16 };

int rig_add_i2c(struct rig *rig, struct device_node *node)
{
	struct i2c_adapter *adapter = &rig->i2c;

	rig->i2c_hz = I2C_MAX_STANDARD_MODE_FREQ;
	of_property_read_u32(node, "clock-frequency", &rig->i2c_hz);
	rig->is_cp2112 = of_property_read_bool(node, "cp2112");

	strscpy(adapter->name, "virtual panel", sizeof(adapter->name));
	adapter->owner = THIS_MODULE;
	adapter->dev.parent = rig->dev;
	adapter->dev.of_node = node;
	adapter->algo = of_property_read_bool(node, "smbus-only") ? &smbus_algorithm :
								    &plain_algorithm;
	if (of_property_read_bool(node, "short-writes"))
		adapter->quirks = &short_writes;
	if (of_property_read_bool(node, "resends")) {
		rig->cut_error = -EAGAIN;
		adapter->retries = 3;
	}
	i2c_set_adapdata(adapter, rig);
	return devm_i2c_add_adapter(rig->dev, adapter);
}
