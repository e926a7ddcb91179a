import { defineStore } from 'pinia';
import { ref } from 'vue';

interface Notice {
  id: number;
  text: string;
  failed: boolean;
  action?: { label: string; run(): unknown };
  /** It is about the library, and so outlasts a change of study. */
  ofLibrary?: boolean;
}

const LIFETIME_MS = 8000;
const MOST_SHOWN = 3;

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

export const useNotices = defineStore('notices', () => {
  const notices = ref<Notice[]>([]);
  let lastId = 0;

  function dismiss(id: number) {
    notices.value = notices.value.filter((notice) => notice.id !== id);
  }

  function add(notice: Omit<Notice, 'id'>) {
    const others = notices.value.filter(({ text }) => text !== notice.text);
    notices.value = [...others, { ...notice, id: ++lastId }].slice(-MOST_SHOWN);
    return lastId;
  }

  function tell(text: string, action?: Notice['action'], { ofLibrary = false } = {}) {
    const id = add({ text, action, ofLibrary, failed: false });
    setTimeout(() => dismiss(id), LIFETIME_MS);
  }

  /** A failure stays until it is dismissed. */
  function report(error: unknown) {
    add({ text: messageOf(error), failed: true });
  }

  function leaveStudy() {
    notices.value = notices.value.filter(({ ofLibrary }) => ofLibrary);
  }

  return { notices, leaveStudy, tell, report, dismiss };
});
