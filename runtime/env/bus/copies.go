package bus

import "context"

// Copies returns how many servers keep the job's journal.
func (j *Job) Copies(ctx context.Context) (int, error) {
	info, err := Request(ctx, j.journalInfo)
	if err != nil {
		return 0, err
	}
	return info.Config.Replicas, nil
}
