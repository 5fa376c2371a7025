package cluster

import (
	"github.com/rs/zerolog"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

// logEnds tells how each job has ended since an earlier listing, and of each check that has failed.
func logEnds(log zerolog.Logger, earlier, listing Listing) {
	if earlier.mark == listing.mark {
		return
	}
	for _, entry := range listing.Entries {
		var before job.Status
		if known := earlier.found[entry.Spec.ID].entry; known != nil {
			before = known.Status
		}
		if before.State != entry.Status.State {
			logEnd(log, entry.Spec.ID, entry.Status)
		}
		if entry.Status.Wrong() && !before.Wrong() {
			log.Error().Str("job", entry.Spec.ID).Str("cause", entry.Status.CheckFailure).Msg("a job failed its check")
		}
	}
}

func logEnd(log zerolog.Logger, id string, status job.Status) {
	switch {
	case status.State == job.Failed:
		log.Error().Str("job", id).Str("cause", status.Failure).Msg("a job failed")
	case status.State == job.Cancelled && status.Failure != "":
		log.Warn().Str("job", id).Str("cause", status.Failure).Msg("a job was cancelled")
	case status.State == job.Cancelled:
		log.Info().Str("job", id).Msg("a job was cancelled")
	case status.State == job.Done:
		log.Info().Str("job", id).Msg("a job is done")
	}
}
