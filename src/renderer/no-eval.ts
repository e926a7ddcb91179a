import { config } from 'zod';

// The study's schemas come along with their constants. As zod builds one it tries `new Function`, which the
// content security policy refuses and reports.
config({ jitless: true });
