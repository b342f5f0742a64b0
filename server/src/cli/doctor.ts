import { Engine } from '../query/engine';
import { diagnosisText } from '../report/terminal';
import { clearProgress, CONSOLE_JOB as job, paint, print, printJson, say } from './console';
import { EXIT } from './exit';
import type { DoctorOptions } from './options';
import { rootOf, settingsOf } from './workspace';

export async function doctor(options: DoctorOptions): Promise<void> {
  const engine = new Engine([rootOf(options)], await settingsOf(options));
  if (options.askBuild) say(await engine.workspace.askBuildTool(job).finally(clearProgress));
  const diagnosis = engine.doctor(job);
  if (options.json) printJson(diagnosis);
  else print(diagnosisText(diagnosis, paint));
  if (diagnosis.checks.some(({ status }) => status === 'error')) process.exitCode = EXIT.unhealthy;
}
