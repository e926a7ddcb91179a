<script setup lang="ts">
import { FolderOpen, PlaneTakeoff, Play, Sigma, Table2 } from 'lucide-vue-next';
import { useIntake } from '../stores/intake';
import { useLibrary } from '../stores/library';

const [library, intake] = [useLibrary(), useIntake()];

const STAGES = [
  ['Plan', 'The best flight that your aerodynamic table allows.'],
  ['Find', 'Where error in that table makes the controller work hardest.'],
  ['Choose', 'The test points that remove most of that work, within budget.'],
  ['Learn', 'Bring the results back, and see what they bought.'],
];

const starts = [
  {
    icon: Table2,
    name: 'A glider from your table',
    text: 'CSV, Excel, DATCOM and more. Choose or drop one file, or several.',
    run: () => intake.table(),
  },
  {
    icon: PlaneTakeoff,
    name: 'A powered aircraft',
    text: 'An engine, trim in pitch, and a mission in segments.',
    run: () => library.create({ template: 'aircraft' }),
  },
  {
    icon: Sigma,
    name: 'Your own equations',
    text: 'Any model of differential equations with uncertain coefficients.',
    run: () => library.create({ template: 'equations' }),
  },
  {
    icon: FolderOpen,
    name: 'An existing study',
    text: 'A .leadline file, or a YAML study together with its tables.',
    run: () => intake.studyFiles(),
  },
];
</script>

<template>
  <main>
    <div class="stack sheet">
      <h1>Which few test points are worth buying?</h1>
      <ol>
        <li v-for="([name, text], i) in STAGES" :key="name">
          <strong
            ><span class="muted">{{ i + 1 }}</span> {{ name }}</strong
          >
          <p class="muted">{{ text }}</p>
        </li>
      </ol>
      <h2 class="eyebrow">Run an example</h2>
      <div class="columns examples">
        <button
          v-for="example in library.examples"
          :key="example.id"
          class="panel choice"
          data-testid="example"
          @click="library.runExample(example.id)"
        >
          <Play />
          <span>
            <strong>{{ example.name }}</strong>
            <span v-if="example.illustrative" class="muted small" :title="example.illustrative">
              · illustrative</span
            >
          </span>
          <span class="muted text">{{ example.description }}</span>
        </button>
      </div>
      <h2 class="eyebrow">Start your own</h2>
      <div class="columns starts">
        <button v-for="{ icon, name, text, run } in starts" :key="name" class="panel choice" @click="run">
          <component :is="icon" />
          <strong>{{ name }}</strong>
          <span class="muted text">{{ text }}</span>
        </button>
      </div>
    </div>
  </main>
</template>

<style scoped>
main {
  display: grid;
  flex: 1;
  padding: 24px 32px 6vh;
  overflow: auto;
}

.sheet {
  width: min(900px, 100%);
  margin: auto;
}

h1 {
  font-size: 26px;
  letter-spacing: -0.022em;
}

h2 {
  margin: 16px 0 -4px;
}

strong {
  font-weight: 600;
}

ol {
  display: grid;
  grid-template-columns: repeat(4, 1fr);
  gap: 20px;
  margin-top: 4px;
}

li {
  padding-top: 8px;
  border-top: 2px solid var(--line-strong);
}

.examples {
  --column: 280px;
  min-height: 170px;
}

.starts {
  --column: 200px;
}

.choice {
  display: grid;
  grid-template-columns: auto 1fr;
  align-content: start;
  gap: 2px 10px;
  padding: 12px 14px;
}

.choice:hover {
  border-color: var(--accent);
}

.choice .lucide {
  margin-top: 2px;
  color: var(--accent);
}

.text {
  grid-column: 2;
}
</style>
