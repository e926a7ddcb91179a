<script setup lang="ts">
import { fitsTable } from '../../../shared/figures/tables';
import { call } from '../../api/client';
import CalloutBox from '../../controls/CalloutBox.vue';
import DataTable from '../../controls/DataTable.vue';
import ModalDialog from '../../controls/ModalDialog.vue';
import { useRequest } from '../../controls/request';
import { useStudy } from '../../stores/study';
import type { FitMethod } from '../../../shared/table';

const { coefficient } = defineProps<{ coefficient: string }>();
const emit = defineEmits<{ choose: [method: FitMethod]; close: [] }>();
const study = useStudy();

const { answer: fits, failure } = useRequest(
  () => coefficient,
  () => call('tables.fits', { study: study.id ?? 0, text: study.text, coefficient }),
);
</script>

<template>
  <ModalDialog
    :title="`Fits of ${coefficient}`"
    description="The lowest cross-validated error predicts best."
    :width="680"
    @close="emit('close')"
  >
    <DataTable v-if="fits" :table="fitsTable(fits)">
      <template #row="{ index }"
        ><button class="button quiet" @click="(emit('choose', fits[index].method), emit('close'))">
          Use
        </button></template
      >
    </DataTable>
    <CalloutBox v-else-if="failure" tone="failed">{{ failure }}</CalloutBox>
    <p v-else class="muted">Fitting…</p>
  </ModalDialog>
</template>
