@echo off
setlocal DisableDelayedExpansion
if not exist "%~dp0python\python.exe" goto unzip
rem Compiled code is kept on the computer, so that a read-only stick starts as quickly as a disk.
"%~dp0python\python.exe" -X utf8 -X "pycache_prefix=%LOCALAPPDATA%\fieldlog\Cache" -m fieldlog.cli.portable {program} %*
set code=%errorlevel%
rem A double-clicked window would close on its error. A script passes arguments, and is never stopped.
if not "%code%"=="0" if "%~1"=="" pause
exit /b %code%

:unzip
chcp 65001 >nul
echo Unzip the whole folder first, and start the program from there.
echo Сначала распакуйте всю папку и запустите программу из нее.
echo Спершу розпакуйте всю папку та запустіть програму з неї.
if "%~1"=="" pause
exit /b 1
