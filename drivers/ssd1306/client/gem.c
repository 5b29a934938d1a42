// SPDX-License-Identifier: GPL-2.0-only
/*
 * Our buffers are cached, since the CPU reads every pixel. But Mesa may hand one
 * to a GPU that does not snoop the cache, as on a Pi 4 or 5, and DRM maps an
 * exported buffer with DMA_ATTR_SKIP_CPU_SYNC: keeping it coherent is left to
 * the exporter. So a buffer that any device has mapped changes hands by the DMA
 * API before each read. Other buffers cost nothing.
 */

#include <linux/dma-mapping.h>
#include <linux/slab.h>

#include <drm/drm_device.h>
#include <drm/drm_gem_shmem_helper.h>

#include "device.h"

struct ssd1306_gem {
	struct drm_gem_shmem_object shmem;
	bool device_may_write;
};

static struct ssd1306_gem *to_gem(struct drm_gem_object *object)
{
	return container_of(object, struct ssd1306_gem, shmem.base);
}

static struct sg_table *ssd1306_gem_get_sg_table(struct drm_gem_object *object)
{
	struct sg_table *table = drm_gem_shmem_object_get_sg_table(object);

	/* Write back what the CPU has left, before it can land on what the device draws. */
	if (!IS_ERR(table) && !dma_map_sgtable(object->dev->dev, table, DMA_TO_DEVICE, 0))
		dma_unmap_sgtable(object->dev->dev, table, DMA_TO_DEVICE, 0);
	WRITE_ONCE(to_gem(object)->device_may_write, true);
	return table;
}

static const struct drm_gem_object_funcs ssd1306_gem_funcs = {
	.free = drm_gem_shmem_object_free,
	.print_info = drm_gem_shmem_object_print_info,
	.pin = drm_gem_shmem_object_pin,
	.unpin = drm_gem_shmem_object_unpin,
	.get_sg_table = ssd1306_gem_get_sg_table,
	.vmap = drm_gem_shmem_object_vmap,
	.vunmap = drm_gem_shmem_object_vunmap,
	.mmap = drm_gem_shmem_object_mmap,
	.vm_ops = &drm_gem_shmem_vm_ops,
};

struct drm_gem_object *ssd1306_gem_create(struct drm_device *drm, size_t size)
{
	struct ssd1306_gem *gem = kzalloc(sizeof(*gem), GFP_KERNEL);

	if (!gem)
		return ERR_PTR(-ENOMEM);
	gem->shmem.base.funcs = &ssd1306_gem_funcs;
	return &gem->shmem.base;
}

/* The part that may fail, so it comes before the commit's point of no return. */
int ssd1306_gem_prepare(struct drm_gem_object *object)
{
	if (!READ_ONCE(to_gem(object)->device_may_write))
		return 0;
	return PTR_ERR_OR_ZERO(drm_gem_shmem_get_pages_sgt(&to_gem(object)->shmem));
}

/* Call this once the buffer's fences have signalled, and before the CPU reads it. */
void ssd1306_gem_sync(struct drm_gem_object *object)
{
	struct sg_table *table = READ_ONCE(to_gem(object)->shmem.sgt);

	if (!table || !READ_ONCE(to_gem(object)->device_may_write))
		return;

	/* The second drops the cached lines. The first saves any that the client wrote itself. */
	dma_sync_sgtable_for_device(object->dev->dev, table, DMA_BIDIRECTIONAL);
	dma_sync_sgtable_for_cpu(object->dev->dev, table, DMA_BIDIRECTIONAL);
}
