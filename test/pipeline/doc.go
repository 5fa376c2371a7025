// Package pipeline tests pipelines from below the client, where faults can be planted.
package pipeline
