module github.com/thetadesigns/gdesign

go 1.26.0

require (
	github.com/crillab/gophersat v1.4.0
	github.com/mattn/go-shellwords v1.0.17
	github.com/ulikunitz/xz v0.5.17
	golang.org/x/text v0.44.0
	pgregory.net/rapid v1.3.0
)
