apiVersion: v2
name: headroom
description: Runs pumping stations against the electricity markets, and keeps every level inside its band.
type: application
version: 0.1.0
appVersion: 0.1.0
