import { Consultation } from '../llm/consultation';
import type { ModelSettings } from '../protocol/model';
import type { Job } from './engineJob';

/** The last rung. With no model configured it is not taken, and a dry run says that nothing would be sent. */
export async function withModel<Result extends { notes: string[] }>(
  settings: ModelSettings | undefined,
  { dryRun }: { readonly dryRun?: boolean },
  job: Job,
  result: Result,
  refine: (model: Consultation) => Promise<Result> | undefined,
): Promise<Result> {
  if (!settings)
    return dryRun
      ? { ...result, notes: [...result.notes, 'No model is configured, so nothing would be sent.'] }
      : result;
  const model = new Consultation({ ...settings, dryRun: dryRun || settings.dryRun }, job);
  return model.report((await refine(model)) ?? result);
}
