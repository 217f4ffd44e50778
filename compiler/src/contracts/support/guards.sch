;; Guards: the checks that stay on a procedure or on mutable data, and how they merge.
;;
;; A value carries a chain of guards, the newest first. Of several guards for one pure contract, the
;; oldest meets each of the supplier's values first and the newest each of the user's, so no guard
;; between them can ever fail. A chain therefore holds each such contract at most twice, and two
;; neighbours with the same code become one. A guard that is not pure hides all below it.

;; `key` identifies the contract if it is pure, and is false otherwise. On a procedure, `code` makes
;; the function to call from the guard, and `below` is the procedure under it. On data, `code` monitors
;; one element, and `below` is the next guard or false.
(struct guard (key code contract supplier user below))

(define (top-guard target)
  (let ([top (if (procedure? target) (%wrapper-checks target) target)])
    (and (guard? top) (guard-key top) top)))

(define (attach key code made supplier user below)
  (let ([new (guard key code made supplier user below)])
    (if (procedure? below) (%wrap (%wrapped below) (code new) new) new)))

(define (add-guard key code made supplier user target)
  (let ([top (and key (top-guard target))])
    (cond [(not top) (attach key code made supplier user target)]
          [(and (eq? (guard-code top) code) (eq? (guard-key top) key))
           (attach key code made (guard-supplier top) user (guard-below top))]
          [else (attach key code made supplier user (without-repeat key target))])))

;; Drops the newest guard for `key`, if there is an older one.
(define (without-repeat key target)
  (let ([top (top-guard target)])
    (cond [(not top) target]
          [(eq? (guard-key top) key) (if (guarded-by? key (guard-below top)) (guard-below top) target)]
          [else
           (let ([below (without-repeat key (guard-below top))])
             (if (eq? below (guard-below top))
                 target
                 (attach (guard-key top) (guard-code top) (guard-contract top)
                         (guard-supplier top) (guard-user top) below)))])))

(define (guarded-by? key target)
  (let ([top (top-guard target)])
    (and top (or (eq? (guard-key top) key) (guarded-by? key (guard-below top))))))
