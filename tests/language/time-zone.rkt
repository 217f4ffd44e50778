#lang racket
;; expect: output
;; env: TZ=CET-1CEST,M3.5.0,M10.5.0/3
(require racket/date)
(seconds->date 1704067200)
;;> (date* 0 0 1 1 1 2024 1 0 #f 3600 0 "CET")
(seconds->date 1719792000)
;;> (date* 0 0 2 1 7 2024 1 182 #t 7200 0 "CEST")
(list (find-seconds 0 0 1 1 1 2024) (find-seconds 59 59 1 31 3 2024) (find-seconds 0 0 3 31 3 2024))
;;> '(1704067200 1711846799 1711846800)
(with-handlers ([exn:fail? (λ (e) 'skipped)]) (find-seconds 0 30 2 31 3 2024))
;;> 'skipped
