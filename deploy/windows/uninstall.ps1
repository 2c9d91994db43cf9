#Requires -RunAsAdministrator
# Removes the service and the program, and leaves the site file and the data. NOT YET RUN ON WINDOWS.
# The turbines stay as they are, with nothing to keep them from exporting: stop them first.
$ErrorActionPreference = 'Stop'

if (Get-Service DerCam -ErrorAction SilentlyContinue) {
  Stop-Service DerCam
  sc.exe delete DerCam
}

Remove-Item (Join-Path $env:ProgramFiles 'DerCam') -Recurse -Force
