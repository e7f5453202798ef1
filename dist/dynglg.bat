@echo off
rem Runs dynglg on Windows. The JVM's flags are in config\jvm.options.
setlocal DisableDelayedExpansion
set "DYNGLG_JAVA="
for %%j in (java.exe) do set "DYNGLG_JAVA=%%~$PATH:j"
if defined JAVA_HOME set "DYNGLG_JAVA=%JAVA_HOME%\bin\java.exe"
if not exist "%DYNGLG_JAVA%" goto missing

rem -fullversion answers without starting a JVM.
"%DYNGLG_JAVA%" -fullversion 2>&1 | findstr /r /c:"version .1[7-9]" /c:"version .[2-9][0-9]" >nul
if errorlevel 1 goto old

"%DYNGLG_JAVA%" "@%~dp0..\config\jvm.options" %DYNGLG_OPTS% -jar "%~dp0..\lib\dynglg.jar" %*
exit /b %errorlevel%

:missing
>&2 echo Error: Java was not found.
goto remedy

:old
>&2 echo Error: "%DYNGLG_JAVA%" is too old.

:remedy
>&2 echo Install Java 17 or later, and put it on the PATH or name its folder in JAVA_HOME.
exit /b 1
