// SPDX-License-Identifier: GPL-2.0-only
/* The debugfs files through which a test, or a person, watches and upsets a panel. */

#include <linux/debugfs.h>
#include <linux/kernel_stat.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/tick.h>

#include "rig.h"

/* Return: where the image's body goes, or NULL until the file's buffer has grown. */
static u8 *add_image(struct seq_file *file, const struct model *model)
{
	char *rows;
	bool fits;

	seq_printf(file, "P4\n%u %u\n", model->glass.width, model->glass.height);
	fits = seq_get_buf(file, &rows) > model_size(model);
	seq_commit(file, fits ? model_size(model) : -1);
	return fits ? rows : NULL;
}

static int glass_show(struct seq_file *file, void *unused)
{
	struct panel *panel = file->private;
	u8 *rows = add_image(file, &panel->model);

	mutex_lock(&panel->rig->lock);
	if (rows)
		model_render(&panel->model, rows);
	mutex_unlock(&panel->rig->lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(glass);

static int history_show(struct seq_file *file, void *unused)
{
	struct panel *panel = file->private;
	const struct history *history;
	unsigned int i;
	int ret;

	mutex_lock(&panel->rig->lock);
	history = panel->model.history;
	ret = !history ? -ENODATA : history->count == MAX_STATES ? -EOVERFLOW : 0;
	for (i = 0; !ret && i < history->count; i++) {
		u8 *rows = add_image(file, &panel->model);

		if (rows)
			memcpy(rows, history->states[i], model_size(&panel->model));
	}
	mutex_unlock(&panel->rig->lock);
	return ret;
}
DEFINE_SHOW_ATTRIBUTE(history);

static int record(struct panel *panel)
{
	struct model *model = &panel->model;

	if (!model->history)
		model->history = devm_kmalloc(panel->rig->dev, sizeof(*model->history), GFP_KERNEL);
	if (!model->history)
		return -ENOMEM;

	model->history->count = 0;
	model_note_glass(model);
	return 0;
}

static unsigned int count_scrolled_bytes(const struct model *model)
{
	const u8 *bytes = (const u8 *)model->provenance;
	unsigned int i, count = 0;

	for (i = 0; i < model->chip->pages * MAX_SEGMENTS; i++)
		count += bytes[i] == SCROLLED;
	return count;
}

static int status_show(struct seq_file *file, void *unused)
{
	struct panel *panel = file->private;
	const struct model *model = &panel->model;

	mutex_lock(&panel->rig->lock);
	seq_printf(file, "lit %d\nvdd %d\ndrive %d\npump_runs %d\nin_reset %d\n",
		   model_is_lit(model), model->vdd, model->drive,
		   model->vdd && model_pump_runs(model), model->in_reset);
	seq_printf(file, "bit_times %llu\ntransactions %llu\nlongest_hold %llu\n",
		   model->count.bit_times, model->count.transactions, model->count.longest_hold);
	seq_printf(file, "command_bytes %llu\ndata_bytes %llu\nscrolled_bytes %u\n",
		   model->count.command_bytes, model->count.data_bytes,
		   count_scrolled_bytes(model));
	seq_printf(file, "blinks %llu\nresets %llu\ncuts %llu\npower_cuts %llu\n",
		   model->count.blinks, model->count.resets, model->count.cuts,
		   model->count.power_cuts);
	seq_printf(file, "frame_ns %llu\nlast_byte_ns %lld\nmodel_ns %llu\n",
		   model_frame_ns(model), model->last_byte_at, model->count.model_ns);
	seq_printf(file, "changed_ns %llu\nlongest_still_ns %llu\npinned_transactions %llu\n",
		   model->count.changed_at, model->count.longest_still_ns,
		   model->count.pinned_transactions);
	seq_printf(file, "switched_ns %llu\nlongest_dark_ns %llu\nstacked_messages %llu\n",
		   model->count.switched_at, model->count.longest_dark_ns,
		   model->count.stacked_messages);
	seq_printf(file, "idle_us %llu\nlast_byte_idle_us %llu\n",
		   get_cpu_idle_time_us(0, NULL), model->last_byte_idle_us);
	seq_printf(file, "breaches %llu\nexcused %llu\nfirst_breach %s\n",
		   model->count.breaches, model->count.excused, model->first_breach);
	mutex_unlock(&panel->rig->lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(status);

static int registers_show(struct seq_file *file, void *unused)
{
	struct panel *panel = file->private;
	int i;

	mutex_lock(&panel->rig->lock);
	for (i = 0; i < REGISTER_COUNT; i++)
		if (model_is(&panel->model, register_info[i].chips))
			seq_printf(file, "%s 0x%02x\n", register_info[i].name,
				   panel->model.regs[i]);
	mutex_unlock(&panel->rig->lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(registers);

static int obey(struct panel *panel, const char *verb, const char *argument)
{
	struct rig *rig = panel->rig;

	if (!strcmp(verb, "clear")) {
		memset(&panel->model.count, 0, sizeof(panel->model.count));
		panel->model.first_breach[0] = '\0';
		return 0;
	}
	if (!strcmp(verb, "cut-power-in-suspend")) {
		rig->cuts_power_in_suspend = true;
		return 0;
	}
	if (!strcmp(verb, "panic"))
		rig_panic(rig);
	if (!strcmp(verb, "record"))
		return record(panel);
	if (!strcmp(verb, "gap"))
		return kstrtouint(argument, 0, &rig->gap_us);
	if (!strcmp(verb, "instant"))
		return kstrtobool(argument, &rig->instant);
	if (!strcmp(verb, "choke"))
		return kstrtouint(argument, 0, &rig->choke);
	if (!strcmp(verb, "timeout"))
		return kstrtouint(argument, 0, &rig->timeout_ms);
	if (!strcmp(verb, "refuse-line"))
		return sscanf(argument, "%d %d", &rig->refused_line, &rig->refusal) == 2 ? 0 :
											   -EINVAL;
	return model_inject(&panel->model, verb, argument);
}

static ssize_t control_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	char *text = memdup_user_nul(buf, min_t(size_t, count, 64)), *rest, *verb;
	struct panel *panel = file->private_data;
	int ret;

	if (IS_ERR(text))
		return PTR_ERR(text);
	rest = strim(text);
	verb = strsep(&rest, " ");

	mutex_lock(&panel->rig->lock);
	ret = obey(panel, verb, rest ?: "");
	mutex_unlock(&panel->rig->lock);

	kfree(text);
	return ret ?: count;
}

static const struct file_operations control_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = control_write,
};

static void remove_controls(void *folder)
{
	debugfs_remove(folder);
}

int rig_add_controls(struct rig *rig, struct dentry *root)
{
	struct dentry *rig_folder = debugfs_create_dir(dev_name(rig->dev), root);
	unsigned int i;

	for (i = 0; i < rig->panel_count; i++) {
		const char name[] = { '0' + i, '\0' };
		struct dentry *folder = debugfs_create_dir(name, rig_folder);

		debugfs_create_file("glass", 0444, folder, rig->panels[i], &glass_fops);
		debugfs_create_file("history", 0444, folder, rig->panels[i], &history_fops);
		debugfs_create_file("status", 0444, folder, rig->panels[i], &status_fops);
		debugfs_create_file("registers", 0444, folder, rig->panels[i], &registers_fops);
		debugfs_create_file("control", 0200, folder, rig->panels[i], &control_fops);
	}
	return devm_add_action_or_reset(rig->dev, remove_controls, rig_folder);
}
