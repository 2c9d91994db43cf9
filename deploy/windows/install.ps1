#Requires -RunAsAdministrator
# Installs or upgrades DerCam as a Windows service. NOT YET RUN ON WINDOWS.
# The site file and the data, in %ProgramData%\DerCam, are never replaced.
param([Parameter(Mandatory)] [string] $Published)
$ErrorActionPreference = 'Stop'

function Invoke-Checked([string] $Command) {
  & $Command @args | Out-Host
  if ($LASTEXITCODE -ne 0) { throw "$Command failed with code $LASTEXITCODE" }
}

$program = Join-Path $env:ProgramFiles 'DerCam'
$state = Join-Path $env:ProgramData 'DerCam'
$site = Join-Path $state 'site.yaml'
$data = Join-Path $state 'data'
$account = 'NT SERVICE\DerCam'

New-Item -ItemType Directory -Force $program, $data | Out-Null
Invoke-Checked (Join-Path $Published 'dercam.exe') $(if (Test-Path $site) { 'check' } else { 'init' }) $site

$service = Get-Service DerCam -ErrorAction SilentlyContinue
$wasRunning = $service -and $service.Status -eq 'Running'
if ($wasRunning) { Stop-Service DerCam }
Copy-Item (Join-Path $Published '*') $program -Recurse -Force
if (-not $service) {
  New-Service DerCam -DisplayName 'DerCam plant controller' -StartupType Automatic `
    -BinaryPathName "`"$program\dercam.exe`" run `"$site`" --data-dir `"$data`"" | Out-Null
}

Invoke-Checked sc.exe config DerCam obj= $account
Invoke-Checked sc.exe failure DerCam reset= 0 actions= restart/3000
Invoke-Checked sc.exe failureflag DerCam 1

# Administrators and the system may do anything; the service may read its settings and change only its data.
Invoke-Checked icacls.exe $state /inheritance:r /grant:r '*S-1-5-32-544:(OI)(CI)F' '*S-1-5-18:(OI)(CI)F' "${account}:(OI)(CI)RX"
Invoke-Checked icacls.exe $data /grant:r "${account}:(OI)(CI)M"

if ($wasRunning) { Start-Service DerCam } else { Write-Host "Installed. Once $site is ready: Start-Service DerCam" }
