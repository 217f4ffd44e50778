#lang racket
(require racket/date "lib/probe.rkt")

(define times '(0 -1 86399 43200 951782400 951868800 1709251199 4107542400 -2208988801 -62135596800 253402300800))
(define (utc seconds) (seconds->date seconds #f))

(probe/values (seconds->date) (append times (list 1.25 -1/3 (expt 10 30) 'a)) '(#f))
(for/and ([seconds (in-range -20000000000 20000000000 98765431)])
  (= (date->seconds (utc seconds) #f) seconds))

(probe/values (find-seconds) '(0 60) '(59) '(23) '(1 29 31) '(2 12 13) '(1900 2000 2023) '(#f))
(probe/values (date->seconds date*->seconds) (list (utc 1/4) (date 1 2 3 4 5 2006 0 0 #f 0) 5) '(#f))

(for* ([style '(american chinese german indian irish julian iso-8601 rfc2822)]
       [moment (cons (make-date 5 6 13 22 3 1999 1 80 #t -12600) (map utc times))])
  (parameterize ([date-display-format style])
    (printf "~a | ~a\n" (date->string moment) (date->string moment #t))))

(try (match (utc 951782400) [(date _ _ _ day month year _ _ _ _) (list year month day)])
     (struct-copy date (utc 0) [year 1999])
     (equal? (utc 5) (date* 5 0 0 1 1 1970 4 0 #f 0 0 "UTC"))
     (date*? (current-date))
     (date->seconds (seconds->date 1000000000))
     (with-handlers ([exn:fail:contract? (λ (e) 'refused)]) (date-display-format 'other)))
