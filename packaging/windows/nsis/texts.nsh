; The installer follows the language of Windows, and falls back on the first.

!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE German
!insertmacro MUI_LANGUAGE Finnish
!insertmacro MUI_LANGUAGE Spanish

!macro Text name english german finnish spanish
  LangString ${name} ${LANG_ENGLISH} "${english}"
  LangString ${name} ${LANG_GERMAN} "${german}"
  LangString ${name} ${LANG_FINNISH} "${finnish}"
  LangString ${name} ${LANG_SPANISH} "${spanish}"
!macroend
!define Text "!insertmacro Text"
!define GAP "$\r$\n$\r$\n"

${Text} TestBuild \
  "TEST BUILD: its Python comes from an unverified source. Do not use it with real clients." \
  "TESTVERSION: Ihr Python stammt aus einer ungeprüften Quelle. Verwenden Sie sie nicht mit echten Klienten." \
  "TESTIVERSIO: sen Python on peräisin varmistamattomasta lähteestä. Älä käytä sitä oikeiden asiakkaiden kanssa." \
  "VERSIÓN DE PRUEBA: su Python procede de una fuente sin verificar. No la use con clientes reales."
${Text} Installing \
  "This installs Restwell for you alone. It needs no administrator and no network." \
  "Restwell wird nur für Sie installiert. Dazu sind weder Administratorrechte noch ein Netzwerk nötig." \
  "Restwell asennetaan vain sinulle. Järjestelmänvalvojaa tai verkkoyhteyttä ei tarvita." \
  "Restwell se instalará solo para usted. No hace falta un administrador ni conexión a la red."
${Text} Replacing \
  "This replaces Restwell $FormerVersion. Your practice, with its clients and recordings, is kept." \
  "Restwell $FormerVersion wird ersetzt. Ihre Praxis mit allen Klienten und Aufzeichnungen bleibt erhalten." \
  "Tämä korvaa Restwellin version $FormerVersion. Vastaanottosi asiakkaineen ja tallenteineen säilyy." \
  "Se sustituirá Restwell $FormerVersion. Su consulta se conserva, con sus clientes y registros."
${Text} Libraries \
  "Restwell uses Qt and other free libraries, some under the GNU LGPL. Their licences are installed in the folder program\licences." \
  "Restwell verwendet Qt und andere freie Bibliotheken, einige unter der GNU LGPL. Ihre Lizenzen werden im Ordner program\licences abgelegt." \
  "Restwell käyttää Qt:ta ja muita vapaita kirjastoja, joista osa on GNU LGPL -lisensoituja. Lisenssit asennetaan kansioon program\licences." \
  "Restwell usa Qt y otras bibliotecas libres, algunas bajo la GNU LGPL. Sus licencias se instalan en la carpeta program\licences."
${Text} Trying \
  "Checking that Restwell starts..." \
  "Es wird geprüft, ob Restwell startet..." \
  "Tarkistetaan, että Restwell käynnistyy..." \
  "Comprobando que Restwell se inicia..."
${Text} InstalledTitle \
  "Restwell is installed" \
  "Restwell ist installiert" \
  "Restwell on asennettu" \
  "Restwell está instalado"
${Text} Installed \
  "You will find it in the Start menu.${GAP}It keeps your practice in:$\r$\n${PRACTICE}" \
  "Sie finden es im Startmenü.${GAP}Es speichert Ihre Praxis in:$\r$\n${PRACTICE}" \
  "Löydät sen aloitusvalikosta.${GAP}Vastaanottosi tiedot tallentuvat kansioon:$\r$\n${PRACTICE}" \
  "Lo encontrará en el menú Inicio.${GAP}Guarda su consulta en:$\r$\n${PRACTICE}"
${Text} ClientFile \
  "Restwell client" \
  "Restwell-Klient" \
  "Restwell-asiakas" \
  "Cliente de Restwell"

${Text} Removing \
  "This removes the program. Your practice, with its clients and recordings, is kept." \
  "Das Programm wird entfernt. Ihre Praxis mit allen Klienten und Aufzeichnungen bleibt erhalten." \
  "Ohjelma poistetaan. Vastaanottosi asiakkaineen ja tallenteineen säilyy." \
  "Se quitará el programa. Su consulta se conserva, con sus clientes y registros."
${Text} RemovedTitle \
  "Restwell is removed" \
  "Restwell wurde entfernt" \
  "Restwell on poistettu" \
  "Restwell se ha quitado"
${Text} Removed \
  "Your practice is kept. Unless you have moved it, it is in:$\r$\n${PRACTICE}${GAP}Restwell will find it if you install it again. It holds your clients' health data, so erase it before you give this computer away." \
  "Ihre Praxis bleibt erhalten. Sofern Sie sie nicht verschoben haben, liegt sie in:$\r$\n${PRACTICE}${GAP}Restwell findet sie nach einer erneuten Installation wieder. Sie enthält Gesundheitsdaten Ihrer Klienten; löschen Sie sie, bevor Sie diesen Computer weitergeben." \
  "Vastaanottosi säilyy. Ellet ole siirtänyt sitä, se on kansiossa:$\r$\n${PRACTICE}${GAP}Restwell löytää sen, jos asennat ohjelman uudelleen. Siinä on asiakkaidesi terveystietoja, joten poista se ennen kuin luovut tästä tietokoneesta." \
  "Su consulta se conserva. Si no la ha trasladado, está en:$\r$\n${PRACTICE}${GAP}Restwell la encontrará si vuelve a instalarlo. Contiene datos de salud de sus clientes; bórrela antes de desprenderse de este equipo."

${Text} OldWindows \
  "Restwell needs Windows 10, version 1809, or a later Windows." \
  "Restwell benötigt Windows 10, Version 1809, oder ein neueres Windows." \
  "Restwell tarvitsee Windows 10:n version 1809 tai uudemman Windowsin." \
  "Restwell necesita Windows 10, versión 1809, o un Windows posterior."
${Text} SetupRunning \
  "Restwell is already being installed or removed." \
  "Restwell wird bereits installiert oder entfernt." \
  "Restwellin asennus tai poisto on jo käynnissä." \
  "Restwell ya se está instalando o quitando."
${Text} Newer \
  "The newer Restwell $FormerVersion is installed. Version ${VERSION} may refuse to open a practice that the newer one has used.${GAP}Install the older version anyway?" \
  "Das neuere Restwell $FormerVersion ist installiert. Version ${VERSION} kann eine Praxis, die das neuere verwendet hat, möglicherweise nicht öffnen.${GAP}Die ältere Version trotzdem installieren?" \
  "Uudempi Restwell $FormerVersion on asennettu. Versio ${VERSION} ei ehkä avaa vastaanottoa, jota uudempi on käyttänyt.${GAP}Asennetaanko vanhempi versio silti?" \
  "Está instalado Restwell $FormerVersion, que es más reciente. Puede que la versión ${VERSION} no abra una consulta que haya usado la más reciente.${GAP}¿Instalar la versión anterior de todos modos?"
${Text} Running \
  "Restwell is running. If it is recording, let it finish first.${GAP}Close Restwell and any restwell command, then try again." \
  "Restwell läuft. Falls es gerade aufzeichnet, warten Sie das Ende ab.${GAP}Schließen Sie Restwell und jeden restwell-Befehl, und versuchen Sie es erneut." \
  "Restwell on käynnissä. Jos tallennus on kesken, anna sen ensin päättyä.${GAP}Sulje Restwell ja kaikki restwell-komennot ja yritä uudelleen." \
  "Restwell está en marcha. Si está registrando, deje que termine.${GAP}Cierre Restwell y cualquier comando restwell, y vuelva a intentarlo."
${Text} BadName \
  "The path of this folder is too long, or has a semicolon. Choose another folder." \
  "Der Pfad dieses Ordners ist zu lang oder enthält ein Semikolon. Wählen Sie einen anderen Ordner." \
  "Kansion polku on liian pitkä tai siinä on puolipiste. Valitse toinen kansio." \
  "La ruta de esta carpeta es demasiado larga o contiene un punto y coma. Elija otra carpeta."
${Text} InTheWay \
  "$Subject${GAP}This is in the way, and is not part of Restwell. Move it, or choose another folder." \
  "$Subject${GAP}Dies ist im Weg und gehört nicht zu Restwell. Verschieben Sie es, oder wählen Sie einen anderen Ordner." \
  "$Subject${GAP}Tämä on tiellä eikä kuulu Restwelliin. Siirrä se tai valitse toinen kansio." \
  "$Subject${GAP}Esto ocupa el lugar y no es parte de Restwell. Muévalo o elija otra carpeta."
${Text} ReadOnly \
  "$INSTDIR${GAP}You may not write to this folder. Choose one of your own." \
  "$INSTDIR${GAP}Sie dürfen in diesen Ordner nicht schreiben. Wählen Sie einen eigenen." \
  "$INSTDIR${GAP}Et voi kirjoittaa tähän kansioon. Valitse jokin omista kansioistasi." \
  "$INSTDIR${GAP}No puede escribir en esta carpeta. Elija una de las suyas."
${Text} DoesNotStart \
  "This version does not start on this computer; a virus scanner may have blocked it. Nothing was changed." \
  "Diese Version startet auf diesem Computer nicht; vielleicht hat ein Virenscanner sie blockiert. Es wurde nichts geändert." \
  "Tämä versio ei käynnisty tällä tietokoneella; virustorjunta on ehkä estänyt sen. Mitään ei muutettu." \
  "Esta versión no se inicia en este equipo; puede que un antivirus la haya bloqueado. No se ha cambiado nada."
${Text} InUse \
  "$Subject${GAP}Another program is using this folder, so Restwell was not installed. Close other programs and run this installer again." \
  "$Subject${GAP}Ein anderes Programm verwendet diesen Ordner, daher wurde Restwell nicht installiert. Schließen Sie andere Programme, und starten Sie die Installation erneut." \
  "$Subject${GAP}Toinen ohjelma käyttää tätä kansiota, joten Restwelliä ei asennettu. Sulje muut ohjelmat ja käynnistä asennus uudelleen." \
  "$Subject${GAP}Otro programa está usando esta carpeta, así que Restwell no se ha instalado. Cierre los demás programas y repita la instalación."
${Text} NotRegistered \
  "Restwell is in $INSTDIR, but Windows refused its Start-menu entry, file type or command. Run this installer again." \
  "Restwell liegt in $INSTDIR, aber Windows hat seinen Startmenüeintrag, Dateityp oder Befehl abgelehnt. Starten Sie die Installation erneut." \
  "Restwell on kansiossa $INSTDIR, mutta Windows ei hyväksynyt sen pikakuvaketta, tiedostotyyppiä tai komentoa. Käynnistä asennus uudelleen." \
  "Restwell está en $INSTDIR, pero Windows ha rechazado su acceso en el menú Inicio, su tipo de archivo o su comando. Repita la instalación."
${Text} NotRemoved \
  "$Subject${GAP}This file could not be deleted. Close other programs and uninstall again." \
  "$Subject${GAP}Diese Datei ließ sich nicht löschen. Schließen Sie andere Programme, und deinstallieren Sie erneut." \
  "$Subject${GAP}Tätä tiedostoa ei voitu poistaa. Sulje muut ohjelmat ja poista asennus uudelleen." \
  "$Subject${GAP}No se ha podido eliminar este archivo. Cierre los demás programas y repita la desinstalación."
${Text} LeftOver \
  "$Subject${GAP}This folder was kept, since it holds files that are in use or that Restwell did not install." \
  "$Subject${GAP}Dieser Ordner bleibt erhalten, weil er Dateien enthält, die in Gebrauch sind oder nicht von Restwell installiert wurden." \
  "$Subject${GAP}Tämä kansio säilytettiin, koska siinä on tiedostoja, jotka ovat käytössä tai joita Restwell ei asentanut." \
  "$Subject${GAP}Esta carpeta se ha conservado porque contiene archivos que están en uso o que Restwell no instaló."
